import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db, pool } from "@/lib/platform/db/client";
import { useSettings, useStandIn } from "@/lib/testing/world";
import { signInForGrant } from "@/tools/testing/grants";
import { retryInterrupted } from "./retry-interrupted";
import { watchRefreshes } from "./watch";

const withGrace = { kind: "oauth2", refresh: "rotate-strict", refreshGraceSeconds: 30 };

beforeEach(async () => void (await db().user.deleteMany()));

async function dueGrant(options = withGrace) {
  const acme = await useStandIn("acme", options);
  const grant = await signInForGrant(acme);
  await grant.expire();
  return { acme, grant };
}

test.each([
  ["a dropped connection", { drop: true }],
  ["a gateway's timeout", { status: 504 }],
  ["a garbled answer", { status: 200, body: '{"access_token":' }],
])("after %s, the refresh is soon tried again with no caller, also past an outage", async (_name, script) => {
  const { acme, grant } = await dueGrant();
  await grant.change({ failures: 9 });
  acme.next("refresh", { ...script, when: "after" });
  acme.next("refresh", { status: 503 });
  await grant.token();
  expect((await grant.row()).retryAt - Date.now()).toBeLessThan(2_001);

  for (const _try of [1, 2]) {
    await grant.change({ retryAt: new Date(0) });
    await retryInterrupted();
  }
  expect(acme.accepts(await grant.refreshToken())).toBe(true);
  expect(await grant.row()).toMatchObject({ failures: 0, leaseUntil: null, leaseId: null });
});

test.each([
  ["a 503", { status: 503 }],
  ["a refusal", { status: 401, body: { error: "invalid_client" } }],
])("%s has spent nothing, and is left to the next caller", async (_name, script) => {
  const { acme, grant } = await dueGrant();
  acme.next("refresh", script);
  await grant.token();
  await grant.change({ retryAt: new Date(0) });
  await retryInterrupted();
  expect(acme.requests("refresh")).toHaveLength(1);
});

test("a lease that names no holder is respected until it lapses", async () => {
  const { acme, grant } = await dueGrant();
  await grant.change({ leaseUntil: new Date(Date.now() + 25_000) });
  await retryInterrupted();
  expect(await grant.token({ waitMs: 100 })).toEqual({ ok: false, error: "provider_unavailable" });
  expect(acme.requests("refresh")).toEqual([]);
  await grant.change({ leaseUntil: new Date(0) });
  await grant.workingToken();
});

test("a holder that waits for a slow answer renews its lease, so nobody else spends the token", async () => {
  const { acme, grant } = await dueGrant({ refresh: "rotate-strict" });
  const held = acme.hold("refresh", { when: "after" });
  const token = grant.workingToken();
  await held.arrived;
  await grant.change({ leaseUntil: new Date(0) });
  await expect.poll(async () => (await grant.row()).leaseUntil > new Date()).toBe(true);
  held.release();
  await token;
});

test("a token is saved while other work holds every connection of the pool", async () => {
  const { acme, grant } = await dueGrant();
  const held = acme.hold("refresh", { when: "after" });
  const token = grant.token({ waitMs: 4_000 });
  await held.arrived;
  const taken = await Promise.all(Array.from({ length: pool().options.max }, () => pool().connect()));
  held.release();
  const result = await token;
  for (const client of taken) client.release();
  expect(result.ok).toBe(true);
});

test("on Vercel, the request that lost an answer stays for the second try", async () => {
  const { acme, grant } = await dueGrant();
  useSettings({ VERCEL: "1" });
  acme.next("refresh", { drop: true, when: "after" });
  await grant.token();
  await finishBackgroundWork();
  expect(acme.accepts(await grant.refreshToken())).toBe(true);
});

test.each([
  ["a command", {}],
  ["a build", { NEXT_RUNTIME: "nodejs", NEXT_PHASE: "phase-production-build" }],
])("%s starts no timer", (_name, env) => {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers().unstubAllEnvs());
  watchRefreshes();
  expect(vi.getTimerCount()).toBe(0);
});
