import { expect, onTestFinished, test } from "vitest";
import type { StandIn } from "@/lib/dev/stand-ins/engine";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { useSettings, useStandIn } from "@/lib/testing/world";
import { standIns } from "@/tools/stand-ins/providers";
import { signInForGrant } from "@/tools/testing/grants";
import { tryRevocation } from "./revoke";

/** A user with a grant at the stand-in, and another way in. */
async function setUp(standIn: StandIn) {
  const grant = await signInForGrant(standIn);
  await grant.browser.link(await useStandIn("home", { kind: "oauth2" }));
  const waiting = () => db().revocation.findMany({ where: { subject: grant.person.sub } });
  return {
    ...grant,
    waiting,
    unlink: async () => (await grant.browser.post("/link-account/unlink", { accountId: grant.accountId })).query.notice,
    retry: async () => Promise.all((await waiting()).map(tryRevocation)),
  };
}

test.each([
  ["static", "refresh_token"],
  ["none", "access_token"],
] as const)("unlinking revokes the grant at once (refresh: %s, by %s)", async (refresh, hint) => {
  const acme = await useStandIn("acme", { refresh });
  const grant = await setUp(acme);
  await grant.unlink();
  await finishBackgroundWork();
  expect(acme.hasGrant(grant.person)).toBe(false);
  expect(acme.requests("revoke")).toMatchObject([{ form: { token_type_hint: hint } }]);
  expect(await grant.waiting()).toEqual([]);
});

test("while the provider is down the token waits, sealed, and one of two retries revokes it", async () => {
  const acme = await useStandIn();
  const grant = await setUp(acme);
  const refreshToken = await grant.refreshToken();
  acme.next("revoke", { status: 503 });
  expect(await grant.unlink()).toBe("unlinked");
  await finishBackgroundWork();

  const waiting = await grant.waiting();
  expect(waiting.map(({ retryAt }) => retryAt > new Date())).toEqual([true]);
  expect(JSON.stringify(waiting)).not.toContain(refreshToken);
  expect((await Promise.all([...waiting, ...waiting].map(tryRevocation))).sort()).toEqual([false, true]);
  expect(acme.hasGrant(grant.person)).toBe(false);
  expect(await grant.waiting()).toEqual([]);
});

test("a retry is skipped once the identity is linked again", async () => {
  const acme = await useStandIn("acme", { revokes: "person" });
  const grant = await setUp(acme);
  acme.next("revoke", { status: 503 });
  await grant.unlink();
  await grant.browser.link(acme, grant.person);
  expect(await grant.retry()).toEqual([true]);
  await grant.workingToken();
});

test("retries end after a week, and never go to another issuer", async () => {
  const acme = await useStandIn();
  const grant = await setUp(acme);
  acme.next("revoke", { status: 503 });
  await grant.unlink();
  const other = await useStandIn();
  expect(await grant.retry()).toEqual([false]);
  await db().revocation.updateMany({ data: { createdAt: new Date(Date.now() - 8 * 86_400_000) } });
  expect(await grant.retry()).toEqual([true]);
  expect(other.requests()).toEqual([]);
});

test("a setting turns revocation off", async () => {
  const acme = await useStandIn("acme", {}, { REVOKE: "false" });
  const grant = await setUp(acme);
  expect(await grant.unlink()).toBe("unlinked");
  expect(acme.hasGrant(grant.person)).toBe(true);
  expect(await grant.waiting()).toEqual([]);
});

test("tokens that a refresh brings after the unlink are revoked too", async () => {
  const acme = await useStandIn("acme", { refresh: "rotate" });
  const grant = await setUp(acme);
  await grant.expire();
  const held = acme.hold("refresh", { when: "after" });
  const late = grant.token();
  await held.arrived;
  await grant.unlink();
  expect(acme.hasGrant(grant.person)).toBe(true);

  held.release();
  expect(await late).toEqual({ ok: false, error: "not_connected" });
  await finishBackgroundWork();
  expect(acme.hasGrant(grant.person)).toBe(false);
});

test("a token that GitHub rotated on the way is kept for the retry", async () => {
  const github = await new standIns.github({ enterprise: true, expiring: true }).start();
  onTestFinished(() => github.stop());
  useSettings(github.env());
  const grant = await setUp(github);
  await grant.expire();
  github.next("revoke", {});
  github.next("revoke", { status: 503 });
  await grant.unlink();
  await finishBackgroundWork();
  expect(github.requests("refresh")).toHaveLength(1);

  expect(await grant.retry()).toEqual([true]);
  expect(github.hasGrant(grant.person)).toBe(false);
});

test("a lost key does not keep a user from unlinking", async () => {
  const grant = await setUp(await useStandIn());
  useSettings({ AUTH_TOKEN_KEYS: "another-key-for-tests-only-0123456789abcdef" });
  expect(await grant.unlink()).toBe("unlinked");
});
