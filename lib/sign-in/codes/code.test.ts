import { hash, randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { freePort } from "@/lib/dev/ports";
import type { Result } from "@/lib/http/refusal";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { testSettings } from "@/lib/testing/settings";
import { useInbox, useSettings } from "@/lib/testing/world";
import { newAddress } from "@/tools/testing/passwords";
import { type CodeRequest, mailCode, spendCode } from "./code";

const inbox = useInbox();

const newRequest = (email = newAddress()): CodeRequest => ({ holder: randomUUID(), email, mail: "confirm" });

async function mailed(request = newRequest()) {
  expect(await mailCode(request)).toEqual({ ok: true });
  return { request, code: await inbox.nextCode(request.email) };
}

/** Runs `work` that many times at once, and counts each outcome. */
async function tally(times: number, work: () => Promise<Result>) {
  const counts: Record<string, number> = {};
  for (const result of await Promise.all(Array.from({ length: times }, work))) {
    const outcome = result.ok ? "ok" : result.error;
    counts[outcome] = (counts[outcome] ?? 0) + 1;
  }
  return counts;
}

test("a code has eight digits and works once, even in a race", async () => {
  const { request, code } = await mailed();
  expect(code).toMatch(/^\d{8}$/);
  expect(await tally(4, () => spendCode(request, code))).toEqual({ ok: 1, wrong_code: 3 });
});

test("a code works when pasted with spaces", async () => {
  const { request, code } = await mailed();
  expect(await spendCode(request, ` ${code.slice(0, 4)}\u00a0${code.slice(4)}\n`)).toEqual({ ok: true });
});

test("a code is dead after 10 minutes", async () => {
  const { request, code } = await mailed();
  await db().$executeRaw`UPDATE ${table("Code")} SET "expiresAt" = "expiresAt" - interval '10 minutes'`;
  expect(await spendCode(request, code)).toMatchObject({ error: "wrong_code" });
});

test("a stored code is useless without the server's secret, and outlives a new one", async () => {
  const { request, code } = await mailed();
  const row = await db().code.findUniqueOrThrow({ where: { holder: request.holder } });
  expect([code, hash("sha256", code, "base64url")]).not.toContain(row.hash);
  useSettings({ AUTH_SECRET: "x".repeat(32) });
  expect(await spendCode(request, code)).toMatchObject({ error: "wrong_code" });
  useSettings({ AUTH_SECRET: `${"x".repeat(32)},${testSettings.AUTH_SECRET}` });
  expect(await spendCode(request, code)).toEqual({ ok: true });
});

test("a code fails for another holder, purpose or address", async () => {
  const { request, code } = await mailed();
  for (const other of [{ holder: randomUUID() }, { mail: "reset" as const }, { email: newAddress() }]) {
    expect(await spendCode({ ...request, ...other }, code)).toMatchObject({ error: "wrong_code" });
  }
  expect(await spendCode(request, code)).toEqual({ ok: true });
});

test("a new code replaces the last", async () => {
  const first = await mailed();
  const second = await mailed(first.request);
  expect(await spendCode(first.request, first.code)).toMatchObject({ error: "wrong_code" });
  expect(await spendCode(first.request, second.code)).toEqual({ ok: true });
});

test("100 guesses at once get five tries, even with request limits off, and no code is mailed after them", async () => {
  useSettings({ AUTH_RATE_LIMIT: "off" });
  const { request, code } = await mailed();
  expect(await tally(100, () => spendCode(request, "wrong"))).toEqual({ wrong_code: 5, too_many_codes: 95 });
  expect(await spendCode(request, code)).toMatchObject({ error: "too_many_codes" });
  expect(await mailCode(request)).toMatchObject({ error: "too_many_tries", until: expect.any(Date) });
  expect(await inbox.mails(request.email)).toHaveLength(1);
});

test("new attempts do not refill an address's guesses", async () => {
  const email = newAddress();
  expect(await tally(20, () => spendCode(newRequest(email), "wrong"))).toEqual({ wrong_code: 15, too_many_tries: 5 });
  expect(await mailCode(newRequest(email))).toMatchObject({ error: "too_many_tries" });
});

test("a stranger's wrong codes never spoil a code that was mailed", async () => {
  const { request, code } = await mailed();
  await tally(20, () => spendCode(newRequest(request.email), "wrong"));
  expect(await tally(4, () => spendCode(request, "typo"))).toEqual({ wrong_code: 4 });
  expect(await spendCode(request, code)).toEqual({ ok: true });
});

test("with no cap on mails, codes that were asked for beforehand bring no more guesses", async () => {
  useSettings({ AUTH_RATE_LIMIT: "off" });
  const { request, code } = await mailed();
  await tally(15, () => spendCode(newRequest(request.email), "wrong"));
  expect(await spendCode(request, code)).toMatchObject({ error: "too_many_tries" });
});

test("mails are capped for each attempt and each address", async () => {
  const request = newRequest();
  expect(await tally(7, () => mailCode(request))).toEqual({ ok: 5, too_many_tries: 2 });
  expect(await tally(7, () => mailCode(newRequest(request.email)))).toEqual({ ok: 5, too_many_tries: 2 });
  expect(await inbox.mails(request.email)).toHaveLength(10);
});

test("a mail that fails is reported, and does not count against the next try", async () => {
  const working = process.env.SMTP_URL;
  const request = newRequest();
  useSettings({ SMTP_URL: `smtp://127.0.0.1:${await freePort()}` });
  expect(await tally(5, () => mailCode(request))).toEqual({ mail_failed: 5 });
  useSettings({ SMTP_URL: working });
  expect(await spendCode(request, (await mailed(request)).code)).toEqual({ ok: true });
});

test("a resend that fails leaves the last code good", async () => {
  const { request, code } = await mailed();
  useSettings({ SMTP_URL: `smtp://127.0.0.1:${await freePort()}` });
  expect(await mailCode(request)).toMatchObject({ error: "mail_failed" });
  expect(await spendCode(request, code)).toEqual({ ok: true });
});
