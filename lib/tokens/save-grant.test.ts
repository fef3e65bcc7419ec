import { expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { useSettings, useStandIn } from "@/lib/testing/world";
import { signInForGrant } from "@/tools/testing/grants";

test("unknown fields, and a lifetime sent as text, do not keep tokens from being stored", async () => {
  const acme = await useStandIn();
  const odd = { refresh_token_expires_in: 86_400, ext_expires_in: 3599, "not-before-policy": 0 };
  acme.next("token", { patch: { ...odd, expires_in: "3599", token_type: "bearer" } });
  const grant = await signInForGrant(acme);
  const { expiresAt } = await grant.workingToken();
  expect(Number(expiresAt) - Number((await grant.row()).tokenIssuedAt)).toBe(3_599_000);
});

test("a sign-in replaces both tokens, or keeps the refresh token if it brings none", async () => {
  const acme = await useStandIn();
  const grant = await signInForGrant(acme);
  async function tokens() {
    return { access: (await grant.workingToken()).accessToken, refresh: await grant.refreshToken() };
  }
  const first = await tokens();

  await grant.browser.signIn(acme, grant.person);
  const second = await tokens();
  expect(second.access).not.toBe(first.access);
  expect(second.refresh).not.toBe(first.refresh);

  acme.next("token", { patch: { refresh_token: undefined } });
  await grant.browser.signIn(acme, grant.person);
  const third = await tokens();
  expect(third.access).not.toBe(second.access);
  expect(third.refresh).toBe(second.refresh);
});

test.each([
  ["tokens", {}],
  ["invalid_grant", { status: 400, body: { error: "invalid_grant" } }],
])("a refresh that answers late with %s does not undo a newer sign-in", async (_name, script) => {
  const acme = await useStandIn("acme", { refresh: "rotate-strict" });
  const grant = await signInForGrant(acme);
  await grant.expire();
  const held = acme.hold("refresh", script);
  const late = grant.workingToken();
  await held.arrived;
  await grant.browser.signIn(acme, grant.person);
  const signedIn = await grant.row();

  held.release();
  await late;
  await finishBackgroundWork();
  expect(await grant.row()).toEqual(signedIn);
});

test("a rotation under way survives a sign-in that brings no refresh token", async () => {
  const acme = await useStandIn("acme", { refresh: "rotate-strict" });
  const grant = await signInForGrant(acme);
  await grant.expire();
  const held = acme.hold("refresh", { when: "after" });
  const late = grant.token();
  await held.arrived;
  acme.next("token", { patch: { refresh_token: undefined } });
  await grant.browser.signIn(acme, grant.person);

  // The stored refresh token is spent, so nobody may use it before its successor is stored.
  await grant.expire();
  expect(await grant.token({ waitMs: 100 })).toEqual({ ok: false, error: "provider_unavailable" });
  const waiter = grant.workingToken();
  held.release();
  await Promise.all([late, waiter]);
});

test("the scopes really granted are stored, and those asked for if the provider does not say", async () => {
  const acme = await useStandIn("acme", {}, { SCOPE: "calendar mail" });
  acme.next("token", { patch: { scope: undefined } });
  const grant = await signInForGrant(acme);
  await grant.workingToken({ scopes: ["calendar", "mail"] });

  acme.options.grantScopes = (asked) => asked.filter((scope) => scope !== "mail");
  await grant.browser.signIn(acme, grant.person);
  await grant.workingToken({ scopes: ["calendar"] });
  expect(await grant.token({ scopes: ["calendar", "mail"] })).toEqual({ ok: false, error: "scope_required" });
});

test("a plain sign-in never trades a wider grant for a narrower one, unless the wider is dead", async () => {
  const acme = await useStandIn("acme", {}, { SCOPE: "calendar" });
  const grant = await signInForGrant(acme);
  useSettings({ AUTH_ACME_SCOPE: "" });
  await grant.browser.signIn(acme, grant.person);
  const { accessToken } = await grant.workingToken({ scopes: ["calendar"] });
  expect(acme.grants.find(accessToken)?.grant.scopes).toContain("calendar");

  acme.revoke(grant.person);
  await grant.expire();
  await grant.token();
  await grant.browser.signIn(acme, grant.person);
  await grant.workingToken();
  expect(await grant.token({ scopes: ["calendar"] })).toEqual({ ok: false, error: "scope_required" });
});

test("a refresh that narrows the scopes gives no token to a caller who needs more", async () => {
  const acme = await useStandIn("acme", {}, { SCOPE: "calendar" });
  const grant = await signInForGrant(acme);
  await grant.expire();
  acme.next("refresh", { patch: { scope: "openid" } });
  expect(await grant.token({ scopes: ["calendar"] })).toEqual({ ok: false, error: "scope_required" });
});

test("of two accounts at one provider the oldest is used, unless the caller names the other", async () => {
  const acme = await useStandIn();
  const grant = await signInForGrant(acme);
  const second = makePerson();
  await grant.browser.link(acme, second);
  const { id } = await db().account.findFirstOrThrow({ where: { providerAccountId: second.sub } });

  const tokens = [await grant.workingToken(), await grant.workingToken({ accountId: id })];
  expect(tokens.map(({ accessToken }) => acme.grants.find(accessToken)?.grant.sub)).toEqual([
    grant.person.sub,
    second.sub,
  ]);
});
