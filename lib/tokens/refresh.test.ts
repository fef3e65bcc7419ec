import { describe, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import type { Script } from "@/lib/dev/stand-ins/server";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { useSettings, useStandIn } from "@/lib/testing/world";
import { isDue } from "@/lib/tokens/accounts/grant";
import { signInForGrant } from "@/tools/testing/grants";
import { getAccessToken } from "./access-token";

const unavailable = { ok: false, error: "provider_unavailable" };
const secondsUntil = (time: Date | null) => Math.round((Number(time) - Date.now()) / 1000);
const inSeconds = (seconds: number) => Math.floor(Date.now() / 1000) + seconds;

test.each([
  { lifetime: 3600, left: 70, due: false },
  { lifetime: 3600, left: 50, due: true },
  { lifetime: 40, left: 30, due: false },
  { lifetime: 40, left: 15, due: true },
])("a token of $lifetime s with $left s left is due: $due", ({ lifetime, left, due }) => {
  const tokenIssuedAt = new Date(inSeconds(left - lifetime) * 1000);
  expect(isDue({ access_token: "sealed", expires_at: BigInt(inSeconds(left)), tokenIssuedAt })).toBe(due);
});

test.each([3600, null])("a token that is not due is given without a call (lifetime %s)", async (accessTokenSeconds) => {
  const acme = await useStandIn("acme", { accessTokenSeconds });
  const token = await (await signInForGrant(acme)).workingToken();
  expect(token.expiresAt === null).toBe(accessTokenSeconds === null);
  expect(acme.requests("refresh")).toEqual([]);
});

test("another user, provider or account has no token, and a missing user id finds nobody's", async () => {
  const acme = await useStandIn();
  const [mira, omar] = [await signInForGrant(acme), await signInForGrant(acme)];
  const none = { ok: false, error: "not_connected" };
  expect(await getAccessToken("nobody", "acme")).toEqual(none);
  expect(await getAccessToken(mira.userId, "github")).toEqual(none);
  expect(await mira.token({ accountId: omar.accountId })).toEqual(none);
  await expect(getAccessToken(undefined as never, "acme")).rejects.toThrow("must be a string");

  await mira.change({ access_token: null, refresh_token: null });
  expect(await mira.token()).toEqual(none);
});

test("a refresh that brings no refresh token leaves the old one in use", async () => {
  const acme = await useStandIn("acme", { refresh: "static" });
  const grant = await signInForGrant(acme);
  const first = await grant.refreshToken();
  for (const _round of [1, 2]) {
    await grant.expire();
    await grant.workingToken();
  }
  expect(acme.requests("refresh").map(({ form }) => form.refresh_token)).toEqual([first, first]);
});

test("an account that has only a refresh token gets an access token", async () => {
  const grant = await signInForGrant(await useStandIn());
  await grant.change({ access_token: null, expires_at: null });
  await grant.workingToken();
});

test("a refresh token is never sent to another issuer", async () => {
  const grant = await signInForGrant(await useStandIn());
  await grant.expire();
  const other = await useStandIn();
  expect(await grant.token()).toEqual({ ok: false, error: "reconnect_required" });
  expect(other.requests()).toEqual([]);
});

test("the keep-alive comes after 7 days, or half the refresh token's life", async () => {
  const acme = await useStandIn();
  const grant = await signInForGrant(acme);
  expect(secondsUntil((await grant.row()).keepAliveAt)).toBeCloseTo(7 * 86_400, -2);
  acme.next("refresh", { patch: { refresh_expires_in: 1800 } });
  await grant.expire();
  await grant.workingToken();
  expect(secondsUntil((await grant.row()).keepAliveAt)).toBeCloseTo(900, -2);
});

describe("a provider in trouble", () => {
  test.each<[string, Script]>([
    ["a 503", { status: 503 }],
    ["a 429", { status: 429, body: { message: "slow down" } }],
    ["an HTML page", { status: 200, body: "<h1>Maintenance</h1>" }],
    ["a dropped connection", { drop: true }],
    ["a refused client secret", { status: 401, body: { error: "invalid_client" } }],
    ["invalid_grant in a 500", { status: 500, body: { error: "invalid_grant" } }],
    ["a rotation with no access token", { patch: { access_token: undefined } }],
  ])("%s costs no grant, and a later request succeeds", async (_name, script) => {
    const acme = await useStandIn("acme", { kind: "oauth2", refresh: "rotate-strict" });
    const grant = await signInForGrant(acme);
    await grant.expire();
    acme.next("refresh", script);
    expect(await grant.token()).toEqual(unavailable);

    await grant.change({ retryAt: new Date(0) });
    await grant.workingToken();
    expect(await grant.row()).toMatchObject({ failures: 0, retryAt: null, leaseUntil: null });
  });

  test.each([
    ["seconds", () => "600", 600],
    ["a date", () => new Date(Date.now() + 600_000).toUTCString(), 600],
    ["a year, cut to an hour", () => "31536000", 3600],
  ])("is left alone for its Retry-After: %s", async (_name, header, seconds) => {
    const acme = await useStandIn("acme", { kind: "oauth2" });
    const grant = await signInForGrant(acme);
    await grant.expire();
    acme.next("refresh", { status: 429, headers: { "retry-after": header() } });
    expect([await grant.token(), await grant.token()]).toEqual([unavailable, unavailable]);
    expect(acme.requests("refresh")).toHaveLength(1);
    expect(secondsUntil((await grant.row()).retryAt)).toBeCloseTo(seconds, -2);
  });

  test.each([
    [0, 2],
    [5, 64],
    [2000, 300],
  ])("after %i failures in a row, the next pauses refreshes for %i s", async (failures, seconds) => {
    const acme = await useStandIn("acme", { kind: "oauth2" });
    const grant = await signInForGrant(acme);
    await grant.change({ expires_at: 1, failures });
    acme.next("refresh", { status: 503 });
    await grant.token();
    const row = await grant.row();
    expect(row.failures).toBe(failures + 1);
    expect(secondsUntil(row.retryAt)).toBeCloseTo(seconds, -1);
  });

  test("a token that is due but has not expired still serves", async () => {
    const acme = await useStandIn("acme", { kind: "oauth2" });
    const grant = await signInForGrant(acme);
    await grant.change({ expires_at: inSeconds(55), tokenIssuedAt: new Date(0) });
    acme.next("refresh", { status: 503 });
    await grant.workingToken();
    expect(acme.requests("refresh")).toHaveLength(1);
  });

  test("one that hangs lets the session answer, and its late tokens are stored with nobody waiting", async () => {
    const acme = await useStandIn("acme", { kind: "oauth2", refresh: "rotate-strict" }, { EXPOSE_TOKEN: "true" });
    const grant = await signInForGrant(acme);
    await grant.expire();
    const held = acme.hold("refresh", { when: "after" });
    expect(await grant.browser.session()).toMatchObject({ tokenError: "provider_unavailable" });

    held.release();
    await finishBackgroundWork();
    expect(acme.accepts((await grant.browser.session())?.accessToken ?? "")).toBe(true);
    expect(acme.requests("refresh")).toHaveLength(1);
  });

  test.each<[string, Script]>([
    ["bad_refresh_token in a 200", { status: 200, body: { error: "bad_refresh_token" } }],
    [
      "invalid_grant with a challenge",
      { status: 401, headers: { "www-authenticate": "Bearer" }, body: { error: "invalid_grant" } },
    ],
  ])("%s asks for a reconnect", async (_name, script) => {
    const acme = await useStandIn("acme", { kind: "oauth2" });
    const grant = await signInForGrant(acme);
    await grant.expire();
    acme.next("refresh", script);
    expect(await grant.token()).toEqual({ ok: false, error: "reconnect_required" });
  });
});

test.each([
  [{ status: 200, body: { active: false } }, "reconnect_required"],
  [{ status: 200, body: { active: true } }, "provider_unavailable"],
  [{ status: 401 }, "provider_unavailable"],
])("after an empty 400, introspection's answer %j gives %s", async (answer, error) => {
  const acme = await useStandIn();
  acme.route("introspect", "POST", "/introspect", () => answer);
  acme.always("discovery", { patch: { introspection_endpoint: `${acme.url}/introspect` } });
  const grant = await signInForGrant(acme);
  await grant.expire();
  acme.next("refresh", { status: 400 });
  expect(await grant.token()).toEqual({ ok: false, error });
});

describe("the ID token of a refresh", () => {
  async function claimsAfterRefresh(change: (acme: Awaited<ReturnType<typeof useStandIn>>) => void) {
    const acme = await useStandIn("acme", { refresh: "rotate-strict" }, { CLAIMS: "department,floor,desk" });
    acme.person = makePerson({ idToken: { department: "Sales", floor: 3 }, userinfo: { desk: "B" } });
    const grant = await signInForGrant(acme, acme.person);
    acme.person = { ...acme.person, idToken: { department: "Legal" } };
    change(acme);
    await grant.expire();
    await grant.workingToken();
    await finishBackgroundWork();
    expect(acme.accepts((await grant.refreshToken()) ?? "")).toBe(true);
    const where = { accountId: grant.accountId, name: { in: ["department", "floor", "desk"].map(urn) } };
    return (await db().accountClaim.findMany({ where, orderBy: { name: "asc" } })).map(({ value }) => value);
  }
  const urn = (name: string) => `urn:acme:${name}`;
  const noProfile = ["name", "given_name", "family_name", "preferred_username", "picture", "locale", "email"];

  test("updates and removes the claims that came from an ID token, and no others", async () => {
    expect(await claimsAfterRefresh(() => {})).toEqual(["Legal", "B"]);
  });

  test("changes no claim if it has no profile", async () => {
    const claims = await claimsAfterRefresh((acme) => {
      acme.person = { ...acme.person, idToken: Object.fromEntries(noProfile.map((name) => [name, undefined])) };
    });
    expect(claims).toEqual(["Sales", "B", 3]);
  });

  test.each([{ fault: "wrong-key" }, { fault: "expired" }, { claims: { sub: "somebody-else" } }] as const)(
    "is ignored, and costs no token, with %j",
    async (changes) => {
      const claims = await claimsAfterRefresh((acme) => {
        acme.idToken = changes;
      });
      expect(claims).toEqual(["Sales", "B", 3]);
    },
  );
});

test("a token under a missing key gives an error that names the key, and is left untouched", async () => {
  const acme = await useStandIn();
  const grant = await signInForGrant(acme);
  const before = await grant.change({ access_token: null });
  useSettings({ AUTH_TOKEN_KEYS: "another-key-for-tests-only-0123456789abcdef" });
  await expect(grant.token()).rejects.toThrow(`key ${before.refresh_token?.split(".")[1]}`);
  expect(await grant.row()).toEqual(before);
});
