import { expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { keepAlive } from "@/lib/jobs/keep-alive";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { useConfig, useSettings, useStandIn } from "@/lib/testing/world";
import { useBuiltIn } from "@/tools/testing/built-in";
import { signInForGrant } from "@/tools/testing/grants";
import { accountsToReconnect } from "./connect";

const HOUR = 60 * 60_000;
const unknown = { status: 403, body: { error: "unauthorized_client", error_description: "refresh_token is invalid" } };
const ago = (ms) => new Date(Date.now() - ms);

/** Two grants at one provider. `refuse` has the first one's refresh answered so, and gives the caller's error. */
async function twoGrants(standIn, people = [makePerson(), makePerson()]) {
  const [grant, other] = [await signInForGrant(standIn, people[0]), await signInForGrant(standIn, people[1])];
  return {
    grant,
    async refuse(script = unknown) {
      await grant.change({ expires_at: 1, retryAt: null });
      standIn.next("refresh", script);
      return (await grant.token()).error;
    },
    async refreshOther() {
      await other.expire();
      await other.workingToken();
    },
  };
}

const useAcme = (settings = {}) => useStandIn("acme", { kind: "oauth2" }, settings);

async function runKeepAlive(grant) {
  await db().account.updateMany({ data: { keepAliveAt: null }, where: { id: { not: grant.accountId } } });
  await keepAlive.run({ signal: new AbortController().signal });
}

test.each([unknown, { status: 400, body: { errors: [{ resource: "RefreshToken", code: "invalid" }] } }])(
  "a refusal in unknown words means death only if it is repeated after another grant's refresh: %j",
  async (script) => {
    const { grant, refuse, refreshOther } = await twoGrants(await useAcme({ AUTHORITATIVE: "true" }));
    const refreshToken = await grant.refreshToken();
    await refreshOther();
    expect([await refuse(script), await refuse(script)]).toEqual(["provider_unavailable", "provider_unavailable"]);
    await refreshOther();
    expect(await refuse(script)).toBe("reconnect_required");
    expect(await accountsToReconnect(grant.userId)).toHaveLength(1);
    expect(await grant.browser.session()).not.toBeNull();
    expect(await grant.refreshToken()).toBe(refreshToken);
  },
);

test.each([
  { status: 401, body: { error: "invalid_client" } },
  { status: 408, body: { error: "timeout" } },
  { status: 429, body: { error: "slow_down" } },
  { status: 403, body: "<h1>Forbidden</h1>" },
])("%j never means death, and is never offered a reconnect", async (script) => {
  const { grant, refuse, refreshOther } = await twoGrants(await useAcme());
  await refuse(script);
  await refreshOther();
  expect(await refuse(script)).toBe("provider_unavailable");
  expect(await grant.row()).toMatchObject({ deadAt: null, refusedAt: null, failingSince: expect.any(Date) });
});

test("a refresh in another tenant proves nothing", async () => {
  const people = [makePerson(), makePerson({ tid: "7a1c9e52-0b3d-4f68-a2c4-9d5e8f1b3a70" })];
  const { refuse, refreshOther } = await twoGrants(await useBuiltIn("microsoft"), people);
  await refuse();
  await refreshOther();
  expect(await refuse()).toBe("provider_unavailable");
});

test("a refresh by another client proves nothing", async () => {
  const { refuse, refreshOther } = await twoGrants(await useAcme());
  await refuse();
  await refreshOther();
  useSettings({ AUTH_ACME_ID: "mistyped" });
  expect(await refuse()).toBe("provider_unavailable");
});

test("without proof, a reconnect is offered after an hour, and the job goes on trying", async () => {
  const { grant, refuse } = await twoGrants(await useAcme());
  await refuse();
  await grant.change({ refusedAt: ago(HOUR - 60_000) });
  expect(await accountsToReconnect(grant.userId)).toEqual([]);
  await grant.change({ refusedAt: ago(HOUR) });
  expect(await refuse()).toBe("reconnect_required");
  expect(await accountsToReconnect(grant.userId)).toMatchObject([{ deadAt: null }]);
  expect(Number((await grant.row()).keepAliveAt)).toBeLessThan(Date.now() + 60_000);

  await grant.change({ keepAliveAt: ago(1_000), retryAt: ago(1_000) });
  await runKeepAlive(grant);
  expect(await accountsToReconnect(grant.userId)).toEqual([]);
  await grant.workingToken();
});

test.each(["works", "is refused in known words"])("an inferred death is tried daily, until it %s", async (end) => {
  const hooked = [];
  useConfig({ hooks: { reconnectRequired: ({ accountId }) => void hooked.push(accountId) } });
  const acme = await useAcme({ AUTHORITATIVE: "true" });
  const { grant, refuse, refreshOther } = await twoGrants(acme);
  await refuse();
  await refreshOther();
  await refuse();
  async function nextDay() {
    expect((Number((await grant.row()).keepAliveAt) - Date.now()) / HOUR).toBeCloseTo(24, 1);
    await grant.change({ keepAliveAt: ago(1_000), retryAt: ago(1_000) });
    await runKeepAlive(grant);
  }

  acme.reset();
  acme.next("refresh", unknown);
  await nextDay();
  expect((await grant.token()).error).toBe("reconnect_required");
  expect(acme.requests("refresh")).toHaveLength(1);

  if (end !== "works") acme.revoke(grant.person);
  await nextDay();
  await finishBackgroundWork();
  expect(hooked).toEqual([grant.accountId]);
  expect((await grant.token()).ok).toBe(end === "works");
  expect((await grant.row()).keepAliveAt !== null).toBe(end === "works");
  expect((await grant.browser.session()) !== null).toBe(end === "works");
});

test("the account keeps when it began to fail and its last error, with no token, until a refresh works", async () => {
  const { grant, refuse } = await twoGrants(await useAcme());
  await refuse({ status: 503 });
  const { failingSince } = await grant.row();
  const token = await grant.refreshToken();
  const error_description = `${token} or ${token.slice(0, 30)} ${"is bad ".repeat(100)}`;
  await refuse({ status: 400, body: { error: "odd", error_description } });
  const row = await grant.row();
  expect(row.failingSince).toEqual(failingSince);
  expect(row.lastError).toMatch(/^The token endpoint answered 400 \["odd","… or … is bad/);
  expect(row.lastError).toHaveLength(200);

  await grant.change({ retryAt: null });
  await grant.workingToken();
  expect(await grant.row()).toMatchObject({ failingSince: null, lastError: null, refusedAt: null });
});
