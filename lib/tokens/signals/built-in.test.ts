import { createHmac, hash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { now } from "@/lib/dev/stand-ins/signer";
import { db } from "@/lib/platform/db/client";
import { parseProviders } from "@/lib/providers/registry";
import { useBuiltIn } from "@/tools/testing/built-in";
import { signInForGrant } from "@/tools/testing/grants";
import { auditedFor, postEvent, stateOfGrant, untouched, useOwnersEvents } from "@/tools/testing/security-events";
import { findDeletionStatus } from "./deletion-status";

const seen = useOwnersEvents();
const on = { EVENTS: "true", TRUST_EMAIL: "true" };
const dead = { signedIn: true, dead: true };
const ended = { signedIn: false, dead: true };

describe("Google", () => {
  async function send(google, type, subject) {
    const events = { [`https://schemas.openid.net/secevent/${type}`]: { subject } };
    const claims = { iss: "https://accounts.google.com/", events };
    const response = await postEvent("google", await google.mintEventToken(claims, { header: { typ: undefined } }));
    expect(response.status).toBe(202);
  }

  test("a hijacked account loses its sessions, and tokens-revoked its grant too", async () => {
    const google = await useBuiltIn("google", {}, on);
    const [hijacked, revoked] = [await signInForGrant(google), await signInForGrant(google)];
    const subject = ({ person }) => ({ subject_type: "iss-sub", iss: "https://accounts.google.com/", sub: person.sub });
    await send(google, "risc/event-type/account-disabled", subject(hijacked));
    await send(google, "oauth/event-type/tokens-revoked", subject(revoked));
    expect([await stateOfGrant(hijacked), await stateOfGrant(revoked)]).toEqual([
      { signedIn: false, dead: false },
      ended,
    ]);
    expect(google.requests("risc")).toHaveLength(1);
  });

  test("token-revoked finds a grant by either name of its token, also in a row that has no names", async () => {
    const google = await useBuiltIn("google", {}, on);
    const grants = [await signInForGrant(google), await signInForGrant(google), await signInForGrant(google)];
    const [first, second] = await Promise.all(grants.map((grant) => grant.refreshToken()));
    const revoke = (token_identifier_alg, token) =>
      send(google, "oauth/event-type/token-revoked", { subject_type: "oauth_token", token_identifier_alg, token });

    await grants[1].change({ tokenNames: [] });
    await revoke("prefix", first.slice(0, 16));
    await revoke("hash_base64_sha512_sha512", hash("sha512", hash("sha512", second, "buffer"), "base64"));
    await revoke("prefix", "");
    expect(await Promise.all(grants.map(stateOfGrant))).toEqual([dead, dead, untouched]);
  });
});

describe("GitHub", () => {
  const settings = { ...on, WEBHOOK_KEY: "the webhook's secret" };

  function send(event, payload, secret = settings.WEBHOOK_KEY) {
    const body = JSON.stringify(payload);
    const signature = `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`;
    const headers = { "x-github-event": event, "x-github-delivery": crypto.randomUUID() };
    return postEvent("github", body, { ...headers, "x-hub-signature-256": signature });
  }
  const revoked = ({ person }, secret) =>
    send("github_app_authorization", { action: "revoked", sender: { id: Number(person.sub) } }, secret);

  test("it needs its secret, and a ping is answered", async () => {
    const github = await useBuiltIn("github", { app: "github" }, settings);
    expect(parseProviders({ ...github.env(), AUTH_GITHUB_EVENTS: "true" }).problems).toEqual([
      expect.stringMatching(/^AUTH_GITHUB_EVENTS needs _WEBHOOK_KEY/),
    ]);
    const grant = await signInForGrant(github);
    github.revoke(grant.person);
    expect((await send("ping", { zen: "Hello" })).status).toBe(200);
    expect((await send("push", { action: "revoked", sender: { id: grant.person.sub } })).status).toBe(200);
    expect((await revoked(grant, github.options.clientSecret)).status).toBe(400);
    expect(await stateOfGrant(grant)).toEqual(untouched);
  });

  test("a replay changes nothing, while a second revocation with the same body does", async () => {
    const github = await useBuiltIn("github", { app: "github" }, settings);
    const grant = await signInForGrant(github);
    github.revoke(grant.person);
    await Promise.all([revoked(grant), revoked(grant), revoked(grant)]);
    expect([await stateOfGrant(grant), seen.length]).toEqual([dead, 1]);

    await grant.browser.signIn(github, grant.person);
    await revoked(grant);
    github.next("userinfo", { status: 503 });
    await revoked(grant);
    expect([await stateOfGrant(grant), await auditedFor(grant)]).toEqual([untouched, ["provider_event"]]);

    github.revoke(grant.person);
    await revoked(grant);
    expect([await stateOfGrant(grant), seen.length]).toEqual([dead, 2]);
  });
});

describe("Facebook", () => {
  function send(path, secret, fields) {
    const payload = { algorithm: "HMAC-SHA256", issued_at: now(), ...fields };
    const encoded = Buffer.from(JSON.stringify(payload)).toString("base64url");
    const signed_request = `${createHmac("sha256", secret).update(encoded).digest("base64url")}.${encoded}`;
    return postEvent(path, new URLSearchParams({ signed_request }));
  }

  test("deauthorizing ends the grant, and neither a forged request nor a browser's does", async () => {
    const facebook = await useBuiltIn("facebook", {}, on);
    const grant = await signInWithEmail(facebook);
    const [secret, user_id] = [facebook.options.clientSecret, grant.person.sub];
    expect((await send("facebook?deauthorize", "another secret", { user_id })).status).toBe(400);
    expect((await send("facebook?deauthorize", secret, { user_id, code: "from the SDK" })).status).toBe(400);
    expect(await stateOfGrant(grant)).toEqual(untouched);
    expect((await send("facebook?deauthorize", secret, { user_id })).status).toBe(200);
    expect(await stateOfGrant(grant)).toEqual(dead);
  });

  test("a deletion request removes what Facebook gave, keeps the user, and has a status", async () => {
    const facebook = await useBuiltIn("facebook", {}, on);
    const grant = await signInWithEmail(facebook);
    const request = async (issued_at, user_id = grant.person.sub) =>
      (await send("facebook", facebook.options.clientSecret, { user_id, issued_at })).json();
    const claims = () => db().accountClaim.count({ where: { accountId: grant.accountId } });

    expect(await findDeletionStatus((await request(now() - 60)).confirmation_code)).toBe("superseded");
    expect(await claims()).toBeGreaterThan(0);

    const time = now();
    const answer = await request(time);
    expect(answer.url).toMatch(new RegExp(`^https?://.+/data-deletion\\?code=${answer.confirmation_code}$`));
    expect(await request(time)).toEqual(answer);
    expect(await findDeletionStatus(answer.confirmation_code)).toBe("done");
    expect(await findDeletionStatus((await request(time, "a stranger")).confirmation_code)).toBe("done");
    expect(await findDeletionStatus("made up")).toBeUndefined();

    expect([await claims(), await stateOfGrant(grant), seen.length]).toEqual([0, ended, 1]);
    expect(await grant.row()).toMatchObject({ access_token: null, label: null, picture: null, scope: null });
    expect(await db().user.findUnique({ where: { id: grant.userId } })).toMatchObject({ image: null });
    await grant.browser.signIn(facebook, grant.person);
    expect([await grant.browser.userId(), await stateOfGrant(grant)]).toEqual([grant.userId, untouched]);
  });

  /** Facebook verifies no email address, so the account is linked to a user who has one. */
  async function signInWithEmail(facebook) {
    const person = makePerson();
    const user = await db().user.create({ data: { email: person.email, name: person.name } });
    const identity = { provider: "facebook", providerAccountId: person.sub, issuer: "https://www.facebook.com" };
    await db().account.create({ data: { ...identity, type: "oauth", userId: user.id, createdAt: new Date(0) } });
    return signInForGrant(facebook, person);
  }
});

test("Apple's notifications end a grant and its sessions, or only reach the owner", async () => {
  const apple = await useBuiltIn("apple", {}, on);
  const grant = await signInForGrant(apple);
  const post = async (token) => (await postEvent("apple", JSON.stringify({ payload: await token }))).status;
  const mint = (type, event_time, changes = {}) =>
    apple.mintEventToken({ events: JSON.stringify({ type, sub: grant.person.sub, event_time }) }, changes);

  expect(await post(mint("consent-revoked", Date.now(), { fault: "wrong-audience" }))).toBe(400);
  expect(await post(apple.mintIdToken(grant.person))).toBe(400);
  expect(await post(mint("consent-revoked", Date.now() - 60_000))).toBe(200);
  expect(await post(mint("email-disabled", now()))).toBe(200);
  expect(await stateOfGrant(grant)).toEqual(untouched);
  expect(await post(mint("account-delete", Date.now()))).toBe(200);
  expect(await stateOfGrant(grant)).toEqual(ended);
  expect(seen.map(({ type }) => type)).toEqual(["email-disabled", "account-delete"]);
});
