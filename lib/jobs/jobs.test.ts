import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { type GenericStandIn, makePerson, type Person } from "@/lib/dev/stand-ins/generic";
import type { Job } from "@/lib/jobs/queue/job";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { findProvider } from "@/lib/providers/registry";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useSettings, useStandIn } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { sealToken } from "@/lib/tokens/accounts/grant";
import { tempFolder } from "@/tools/testing/folder";
import { missSchedules } from "@/tools/testing/schedules";
import { keepAlive } from "./keep-alive";
import { rereadClaims } from "./reread-claims";
import { retryRevocations } from "./retry-revocations";
import { sweep } from "./sweep";

const daysAgo = (days: number) => new Date(Date.now() - days * 24 * 60 * 60_000);
const run = (job: Job) => job.run({ signal: new AbortController().signal });

let acme: GenericStandIn;

beforeEach(async () => {
  acme = await useStandIn("acme", { refresh: "rotate-strict" }, { CLAIMS: "department,team,badge" });
  await db().user.deleteMany();
  await db().jobSchedule.deleteMany();
});

async function join(details: Partial<Person> = {}) {
  const person = makePerson(details);
  const browser = await signedInBrowser(acme, person);
  return { person, browser, userId: await browser.userId() };
}

const makeIdle = () => db().account.updateMany({ data: { keepAliveAt: daysAgo(1) } });

describe("keep-alive", () => {
  test("simultaneous runs refresh each idle grant once, and no other", async () => {
    for (let count = 0; count < 18; count++) await join();
    await makeIdle();
    await join();
    await Promise.all([run(keepAlive), run(keepAlive)]);
    expect(acme.requests("refresh").map(({ answer }) => answer?.status)).toEqual(Array(18).fill(200));
    expect(await db().account.count({ where: { keepAliveAt: { gt: daysAgo(-6) } } })).toBe(19);
  });

  test("a provider that hangs, with the oldest backlog, holds up no other", async () => {
    const slow = await useStandIn("slow", { kind: "oauth2" });
    const { userId } = await join();
    await makeIdle();
    const grants = Array.from({ length: 80 }, (_, index) => `slow-${index}`).map((id) => {
      const identity = { type: "oauth", provider: "slow", providerAccountId: id, issuer: findProvider("slow").issuer };
      return { id, userId, ...identity, refresh_token: sealToken(id, "refresh_token", id), keepAliveAt: daysAgo(2) };
    });
    await db().account.createMany({ data: grants });
    let answer = () => {};
    const answered = new Promise((resolve) => {
      answer = resolve;
    });
    slow.always("refresh", { wait: () => answered, status: 503 });

    const ran = run(keepAlive);
    await expect.poll(() => acme.requests("refresh"), { timeout: 10_000 }).toHaveLength(1);
    expect(slow.requests("refresh").length).toBeLessThanOrEqual(16);
    answer();
    await ran;
    expect(slow.requests("refresh")).toHaveLength(80);
  });

  test("an outage costs no grant, and puts the next try off by minutes", async () => {
    const { userId } = await join();
    await makeIdle();
    acme.next("refresh", { status: 503 });
    await run(keepAlive);
    expect(acme.requests("refresh")).toHaveLength(1);
    expect(await db().account.count({ where: { keepAliveAt: { gt: new Date(), lt: daysAgo(-0.01) } } })).toBe(1);
    expect(await getAccessToken(userId, "acme")).toMatchObject({ ok: true });
  });

  test("a revoked grant and one that cannot be opened hold up no other", async () => {
    const [revoked, damaged, sound] = [await join(), await join(), await join()];
    acme.revoke(revoked.person);
    await db().account.updateMany({ where: { userId: damaged.userId }, data: { refresh_token: "damaged" } });
    await makeIdle();
    await run(keepAlive);
    expect(await getAccessToken(revoked.userId, "acme")).toEqual({ ok: false, error: "reconnect_required" });
    expect(await db().account.findMany({ where: { keepAliveAt: { gt: daysAgo(-6) } } })).toMatchObject([
      { userId: sound.userId },
    ]);
  });
});

describe("reread-claims", () => {
  test("it updates and removes what came from userinfo, and keeps what came from the ID token", async () => {
    const { person, browser } = await join({ userinfo: { department: "Sales", team: "North" }, idToken: { badge: 7 } });
    acme.remember({ ...person, userinfo: { department: "Legal" } });
    await run(rereadClaims);
    expect((await browser.session())?.claims).toMatchObject({ "urn:acme:department": "Sales" }); // Still fresh.

    await db().account.updateMany({ data: { claimsReadAt: daysAgo(1) } });
    await run(rereadClaims);
    const claims = (await browser.session())?.claims;
    expect(claims).toMatchObject({ "urn:acme:department": "Legal", "urn:acme:badge": 7 });
    expect(claims).not.toHaveProperty("urn:acme:team");
  });

  test("signing in by ID token, which reads no userinfo, does not put it off", async () => {
    const { person, browser } = await join({ userinfo: { department: "Sales" } });
    acme.remember({ ...person, userinfo: {} });
    await db().account.updateMany({ data: { claimsReadAt: daysAgo(1) } });
    const body = JSON.stringify({ provider: "acme", idToken: await acme.mintIdToken(person) });
    expect((await new TestBrowser().fetch("/api/v1/token", { method: "POST", body })).status).toBe(200);
    await run(rereadClaims);
    expect((await browser.session())?.claims).not.toHaveProperty("urn:acme:department");
  });

  test("it finds a revoked grant that no refresh would, and an authoritative provider's sessions end", async () => {
    acme = await useStandIn("acme", { refresh: "none", accessTokenSeconds: null }, { AUTHORITATIVE: "true" });
    const [revoked, sound] = [await join(), await join()];
    acme.revoke(revoked.person);
    await db().account.updateMany({ data: { claimsReadAt: daysAgo(1) } });
    await run(rereadClaims);
    expect(await getAccessToken(revoked.userId, "acme")).toEqual({ ok: false, error: "reconnect_required" });
    expect(await revoked.browser.session()).toBeNull();
    expect(await sound.browser.session()).not.toBeNull();
  });

  test("an outage removes nothing", async () => {
    const { browser } = await join({ userinfo: { department: "Sales" } });
    await db().account.updateMany({ data: { claimsReadAt: daysAgo(1) } });
    acme.reset();
    acme.always("userinfo", { status: 503 });
    await run(rereadClaims);
    expect(acme.requests("userinfo")).toHaveLength(1);
    expect((await browser.session())?.claims).toMatchObject({ "urn:acme:department": "Sales" });
  });
});

test("a revocation that met an outage is tried again when it is due", async () => {
  const { browser, userId } = await join();
  const other = await useStandIn("other");
  await browser.link(other);
  const { id: accountId } = await db().account.findFirstOrThrow({ where: { userId, provider: "other" } });
  other.next("revoke", { status: 503 });
  await browser.post("/link-account/unlink", { accountId });
  await run(retryRevocations);
  expect(other.hasGrant()).toBe(true);

  await db().revocation.updateMany({ data: { retryAt: daysAgo(1) } });
  await run(retryRevocations);
  expect(other.hasGrant()).toBe(false);
  expect(await db().revocation.count()).toBe(0);
});

test("the sweep deletes what is spent, however much, and nothing that still counts", async () => {
  const [live, expired, idle] = [await join(), await join(), await join()];
  await db().session.updateMany({ where: { userId: expired.userId }, data: { expiresAt: daysAgo(1) } });
  await db().session.updateMany({ where: { userId: idle.userId }, data: { lastSeenAt: daysAgo(15) } });
  await Promise.all([db().rateLimit.deleteMany(), db().oneTime.deleteMany(), db().formRecord.deleteMany()]);
  for (const [id, expiresAt] of Object.entries({ spent: daysAgo(1), live: daysAgo(-1) })) {
    await db().attempt.create({ data: { id, browserHash: "", data: "", expiresAt } });
    await db().code.create({ data: { holder: id, hash: "", expiresAt } });
    await db().oneTime.create({ data: { hash: id, expiresAt } });
    await db().formRecord.create({ data: { id, expiresAt } });
    await db().rememberedBrowser.create({ data: { tokenHash: id, userId: live.userId, expiresAt } });
    await db().rateLimit.create({ data: { key: id, expire: expiresAt.getTime() } });
  }
  await db().$executeRaw`INSERT INTO ${table("OneTime")} SELECT n::text, now() FROM generate_series(1, 6000) n`;
  await db().streak.createMany({
    data: [
      { key: "stale", failures: 3, updatedAt: daysAgo(31) },
      { key: "recent", failures: 3, updatedAt: daysAgo(29) },
    ],
  });

  await run(sweep);
  expect(await db().session.findMany()).toMatchObject([{ userId: live.userId }]);
  expect(await db().attempt.findMany()).toMatchObject([{ id: "live" }]);
  expect(await db().code.findMany()).toMatchObject([{ holder: "live" }]);
  expect(await db().formRecord.findMany()).toMatchObject([{ id: "live" }]);
  expect(await db().oneTime.findMany()).toMatchObject([{ hash: "live" }]);
  expect(await db().rememberedBrowser.findMany()).toMatchObject([{ tokenHash: "live" }]);
  expect(await db().rateLimit.findMany()).toMatchObject([{ key: "live" }]);
  expect(await db().streak.findMany()).toMatchObject([{ key: "recent" }]);
});

describe("GET /api/cron", () => {
  const CRON_SECRET = "a-cron-secret-for-this-test";
  const call = (authorization: string) => new TestBrowser({ authorization }).fetch("/api/cron");

  test("it is off without its secret, and runs nothing for a wrong one", async () => {
    expect((await call("Bearer undefined")).status).toBe(404);
    useSettings({ CRON_SECRET });
    for (const wrong of ["", CRON_SECRET, `Bearer ${CRON_SECRET}x`]) expect((await call(wrong)).status).toBe(401);
    expect(await db().jobSchedule.count()).toBe(0);
  });

  test("it runs what is due, with no worker", async () => {
    useSettings({ CRON_SECRET });
    await join();
    await makeIdle();
    await missSchedules("reread-claims", "sweep");
    const { jobs } = await (await call(`Bearer ${CRON_SECRET}`)).json();
    expect(jobs).toMatchObject({ "keep-alive": "done", "reread-claims": "done", sweep: "done" });
    expect(acme.requests("refresh")).toHaveLength(1);
  });
});

test("the worker logs as .env says, and on SIGTERM stores the refresh under way before it ends", async () => {
  const { userId } = await join();
  await makeIdle();
  const held = acme.hold("refresh", { when: "after" });
  const { LOG_LEVEL, LANYARD_ENV_FILES, ...env } = process.env;
  const worker = spawn(
    process.execPath,
    ["--import", resolve("node_modules/tsx/dist/loader.mjs"), resolve("lib/cli/worker.ts")],
    {
      cwd: tempFolder({ ".env": "LOG_LEVEL=debug" }),
      env: { ...env, TSX_TSCONFIG_PATH: resolve("tsconfig.json") },
    },
  );
  onTestFinished(() => void worker.kill("SIGKILL"));
  const exit = once(worker, "exit");
  let output = "";
  worker.stdout?.on("data", (chunk) => {
    output += chunk;
  });

  const call = await held.arrived;
  await expect.poll(() => output, { timeout: 10_000 }).toContain("A job ran");
  worker.kill("SIGTERM");
  await expect.poll(() => output).toContain("The worker is stopping");
  held.release();
  expect(await exit).toEqual([0, null]);
  const token = await getAccessToken(userId, "acme");
  expect(call.answer?.body).toMatchObject({ access_token: token.ok && token.accessToken });
});
