import { describe, expect, test } from "vitest";
import { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import { useStandIn } from "@/lib/testing/world";
import { signInForGrant } from "@/tools/testing/grants";
import { exportUser } from "./export";
import { findOwnAccounts } from "./own-accounts";
import { findOwnNames } from "./own-names";
import { revealToken } from "./reveal-token";

const detailsOf = async (userId, type) =>
  (await db().auditEvent.findMany({ where: { userId, type } })).map(({ details }) => details);

test("names are changed together, left alone when they are not sent, and audited when they differ", async () => {
  const { browser, userId } = await signInForGrant(await useStandIn());
  const { name: from } = await findOwnNames(userId);
  const save = async (form) => (await browser.post("/profile/name", form)).query;

  await save({ name: "Ines M.", givenName: " Ines ", familyName: "Marlow" });
  await save({ name: "Ines M." });
  expect(await save({ name: "Other", familyName: "x".repeat(101) })).toMatchObject({ error: "name_too_long" });
  expect(await save({ name: " ", givenName: "Other" })).toMatchObject({ error: "invalid_name" });
  expect(await findOwnNames(userId)).toEqual({ name: "Ines M.", givenName: "Ines", familyName: "Marlow" });

  await save({ name: "Ines M.", familyName: "" });
  expect(await findOwnNames(userId)).toMatchObject({ givenName: "Ines", familyName: null });
  expect(await detailsOf(userId, "name_changed")).toEqual([{ from, to: "Ines M." }]);
});

test("only its owner renames a passkey", async () => {
  const acme = await useStandIn();
  const [{ browser, userId }, stranger] = [await signInForGrant(acme), await signInForGrant(acme)];
  const key = { credentialPublicKey: "", counter: 0, credentialDeviceType: "singleDevice", credentialBackedUp: false };
  await db().authenticator.create({ data: { ...key, credentialID: "k", providerAccountId: "k", userId, name: "Old" } });
  const rename = async (who, name) => (await who.post("/security/passkeys/rename", { id: "k", name })).query;

  expect(await rename(stranger.browser, "Old")).toMatchObject({ error: "passkey_unknown" });
  expect(await rename(stranger.browser, "Mine")).toMatchObject({ error: "passkey_unknown" });
  expect(await rename(browser, " ")).toMatchObject({ error: "invalid_name" });
  for (const name of ["Laptop", "Laptop"]) expect(await rename(browser, name)).toEqual({ notice: "passkey_renamed" });
  expect(await detailsOf(userId, "passkey_renamed")).toEqual([{ from: "Old", to: "Laptop" }]);
});

describe("revealing a token", () => {
  const reveal = async ({ userId, accountId }) =>
    (await revealToken(userId, accountId, new Visit(new Headers()))).token;
  const stateOf = async ({ userId }) => (await findOwnAccounts(userId))[0].state;

  test.each([
    ["a refresh token", {}, {}],
    ["no refresh token", {}, { refresh_token: null }],
    ["no userinfo", { USERINFO: "false" }, {}],
  ])("finds a grant with %s revoked", async (_, settings, change) => {
    const acme = await useStandIn("acme", {}, settings);
    const grant = await signInForGrant(acme);
    await grant.change(change);
    acme.revoke(grant.person);
    expect(await reveal(grant)).toEqual({ ok: false, error: "reconnect_required" });
    expect(await stateOf(grant)).toBe("reconnect_required");
  });

  test("keeps a good token, also in an outage, and replaces one that is refused", async () => {
    const acme = await useStandIn();
    const grant = await signInForGrant(acme);
    const token = await grant.workingToken();
    expect(await reveal(grant)).toEqual(token);
    acme.next("userinfo", { status: 503 });
    expect(await reveal(grant)).toEqual(token);
    acme.expireAccessTokens(grant.person);
    expect(acme.accepts((await reveal(grant)).accessToken)).toBe(true);
  });

  test("is not offered for an account of another issuer", async () => {
    const grant = await signInForGrant(await useStandIn());
    await grant.change({ issuer: "https://old.example" });
    expect(await stateOf(grant)).toBe("not_connected");
  });
});

test("the download has what the provider said about a grant, and open invitations", async () => {
  const grant = await signInForGrant(await useStandIn());
  const details = { instance_url: "https://eu.example" };
  await grant.change({ details });
  const { email } = await db().user.findUniqueOrThrow({ where: { id: grant.userId } });
  const invitation = { target: "site", role: "Admin", expiresAt: new Date(Date.now() + 60_000) };
  await db().invitation.createMany({ data: [email, "other@example.test"].map((email) => ({ ...invitation, email })) });
  expect(await exportUser(grant.userId)).toMatchObject({ accounts: [{ details }], invitations: [invitation] });
});
