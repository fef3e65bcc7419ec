import { beforeEach, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { now, Signer } from "@/lib/dev/stand-ins/signer";
import { db } from "@/lib/platform/db/client";
import { parseProviders } from "@/lib/providers/registry";
import { signedInBrowser } from "@/lib/testing/browser-session";
import { useConfig, useSettings, useStandIn } from "@/lib/testing/world";
import { signInForGrant } from "@/tools/testing/grants";
import { auditedFor, postEvent, stateOfGrant, untouched, useOwnersEvents } from "@/tools/testing/security-events";

const schemas = "https://schemas.openid.net/secevent";
const SESSION_REVOKED = `${schemas}/caep/event-type/session-revoked`;
const TOKENS_REVOKED = `${schemas}/oauth/event-type/tokens-revoked`;
const PURGED = `${schemas}/risc/event-type/account-purged`;

const seen = useOwnersEvents();
let acme;

beforeEach(async () => {
  acme = await useStandIn("acme", { refresh: "rotate" }, { EVENTS: "true", CLAIMS: "department,team" });
});

const issSub = ({ sub }) => ({ format: "iss_sub", iss: acme.url, sub });
const mint = (type, sub_id, changes = {}, event = {}) =>
  acme.mintEventToken({ sub_id, events: { [type]: event } }, changes);
const push = async (token) => postEvent("acme", await token, { "content-type": "application/secevent+jwt" });
const rows = () => Promise.all([db().oneTime.count(), db().auditEvent.count(), db().rateLimit.count()]);

test("the endpoint exists only while EVENTS is on, which plain OAuth 2 cannot have", async () => {
  expect((await postEvent("nobody", "")).status).toBe(404);
  useSettings({ AUTH_ACME_EVENTS: "" });
  expect((await push(mint(PURGED, issSub(acme.person)))).status).toBe(404);
  const plain = await useStandIn("plain", { kind: "oauth2" });
  expect(parseProviders({ ...plain.env("plain"), AUTH_PLAIN_EVENTS: "true" }).problems).toEqual([
    expect.stringMatching(/^AUTH_PLAIN_EVENTS cannot be true/),
  ]);
});

test.each([
  [TOKENS_REVOKED, { signedIn: true, dead: true }],
  [SESSION_REVOKED, { signedIn: false, dead: false }],
  [`${schemas}/risc/event-type/account-disabled`, { signedIn: false, dead: false }],
  [PURGED, { signedIn: false, dead: true }],
  [`${schemas}/caep/event-type/credential-change`, untouched],
])("%s acts on its subject alone, is audited, and reaches the owner", async (type, state) => {
  const [grant, other] = [await signInForGrant(acme), await signInForGrant(acme)];
  const response = await push(mint(type, issSub(grant.person)));
  expect([response.status, await response.text()]).toEqual([202, ""]);
  expect([await stateOfGrant(grant), await stateOfGrant(other)]).toEqual([state, untouched]);
  expect(await auditedFor(grant)).toEqual(["provider_event"]);
  expect(seen).toMatchObject([{ type, user: { id: grant.userId }, account: { id: grant.accountId } }]);
});

test("changed claims are read again, from userinfo and from a new ID token", async () => {
  const said = (value) => ({ userinfo: { department: value }, idToken: { team: value } });
  const grant = await signInForGrant(acme, makePerson(said("old")));
  acme.remember({ ...grant.person, ...said("new") });
  const type = `${schemas}/caep/event-type/token-claims-change`;
  await push(mint(type, issSub(grant.person), {}, { claims: { department: "not believed" } }));
  const where = { accountId: grant.accountId, name: { in: ["urn:acme:department", "urn:acme:team"] } };
  expect((await db().accountClaim.findMany({ where })).map(({ value }) => value)).toEqual(["new", "new"]);
});

test("a disabled account's claims give no role to the user's other sessions", async () => {
  useConfig({ roles: [{ claim: "urn:acme:department", value: "Sales", role: "Editor" }] });
  const { person, browser } = await signInForGrant(acme, makePerson({ department: "Sales" }));
  const other = await useStandIn("other");
  await browser.link(other, person);
  const elsewhere = await signedInBrowser(other, person);
  expect((await elsewhere.session()).user.roles).toContain("Editor");
  acme.revoke(person);
  await push(mint(`${schemas}/risc/event-type/account-disabled`, issSub(person)));
  expect((await elsewhere.session()).user.roles).not.toContain("Editor");
});

test("a session's id ends that session alone, and sessions from another provider always stay", async () => {
  const { person, browser: first } = await signInForGrant(acme);
  const session = () => ({ format: "opaque", id: acme.sidOf(person) });
  const complex = { format: "complex", user: issSub(person), session: session() };
  const second = await signedInBrowser(acme, person);
  const opaque = session();
  const third = await signedInBrowser(acme, person);
  const other = await useStandIn("other");
  await third.link(other, person);
  const fourth = await signedInBrowser(other, person);
  const alive = () => Promise.all([first, second, third, fourth].map(async (each) => Boolean(await each.session())));

  await push(mint(SESSION_REVOKED, complex));
  expect(await alive()).toEqual([false, true, true, true]);
  await push(mint(SESSION_REVOKED, opaque));
  expect(await alive()).toEqual([false, false, true, true]);
  await push(mint(SESSION_REVOKED, { format: "aliases", identifiers: [{ format: "email" }, issSub(person)] }));
  expect(await alive()).toEqual([false, false, false, true]);
});

test("an email address, another issuer's subject or no subject matches nobody", async () => {
  const grant = await signInForGrant(acme);
  const { email, sub } = grant.person;
  for (const subject of [
    { format: "email", email },
    { format: "iss_sub", iss: "https://other.example", sub },
    { format: "iss_sub", iss: acme.url },
    { format: "complex", tenant: { format: "opaque", id: sub } },
    undefined,
  ]) {
    expect((await push(mint(PURGED, subject))).status).toBe(202);
  }
  expect([await stateOfGrant(grant), seen]).toEqual([untouched, []]);
});

test("a verification event is audited, under the keys that ssf-configuration names", async () => {
  const signer = new Signer("ES256");
  const configuration = { issuer: acme.url, jwks_uri: `${acme.url}/ssf-keys` };
  acme.route("ssf", "GET", "/.well-known/ssf-configuration", () => ({ body: configuration }));
  acme.route("ssfKeys", "GET", "/ssf-keys", async () => ({ body: await signer.jwks() }));
  useSettings({ AUTH_ACME_EVENTS_AUDIENCES: "a-stream" });
  const event = `${schemas}/ssf/event-type/verification`;
  const claims = { iss: acme.url, aud: "a-stream", iat: now(), jti: "1", events: { [event]: { state: "s" } } };
  expect((await push(signer.sign(claims, { header: { typ: "secevent+jwt" } }))).status).toBe(202);
  expect(await db().auditEvent.count({ where: { type: "provider_event", details: { equals: { event } } } })).toBe(1);
  expect((await push(acme.mintEventToken(claims))).status).toBe(400);
});

test("a forged, oversized or other token changes nothing, and stores nothing", async () => {
  const grant = await signInForGrant(acme);
  const bad = (changes) => mint(PURGED, issSub(grant.person), changes);
  const before = await rows();
  for (const [err, token] of [
    ["invalid_key", bad({ fault: "wrong-key" })],
    ["invalid_key", bad({ fault: "alg-none" })],
    ["invalid_key", bad({ secret: acme.options.clientSecret })],
    ["invalid_issuer", bad({ fault: "wrong-issuer" })],
    ["invalid_audience", bad({ fault: "wrong-audience" })],
    ["invalid_request", bad({ header: { typ: "JWT" } })],
    ["invalid_request", bad({ claims: { jti: undefined } })],
    ["invalid_request", bad({ claims: { iat: now() + 3600 } })],
    ["invalid_request", bad({ claims: { iat: now() - 31 * 86_400 } })],
    ["invalid_request", bad({ claims: { padding: "x".repeat(70_000) } })],
    ["invalid_request", acme.mintIdToken(grant.person)],
    ["invalid_request", acme.mintLogoutToken(grant.person, { header: { typ: "secevent+jwt" } })],
    ["invalid_request", "not a token"],
  ]) {
    const response = await push(token);
    expect([response.status, await response.json()]).toEqual([400, { err, description: expect.any(String) }]);
  }
  expect([await stateOfGrant(grant), await rows(), seen]).toEqual([untouched, before, []]);
});

test("a new key works at once, and forged tokens cannot make us fetch keys again", async () => {
  const subject = issSub(acme.person);
  await push(mint(PURGED, subject));
  acme.rotateKey();
  expect((await push(mint(PURGED, subject))).status).toBe(202);
  for (let kid = 0; kid < 20; kid++) await push(mint(PURGED, subject, { header: { kid: String(kid) } }));
  expect(acme.requests("jwks")).toHaveLength(2);
});

test("while the keys are away the answer is 503, and they are not asked for each time", async () => {
  acme.always("jwks", { status: 500 });
  for (let each = 0; each < 5; each++) expect((await push(mint(PURGED, issSub(acme.person)))).status).toBe(503);
  expect(acme.requests("jwks")).toHaveLength(1);
});

test("a replay changes nothing, also when the copies arrive together", async () => {
  const grant = await signInForGrant(acme);
  const token = await mint(PURGED, issSub(grant.person), { claims: { iat: now() + 60 } });
  const responses = await Promise.all(Array.from({ length: 6 }, () => push(token)));
  expect(responses.map(({ status }) => status)).toEqual(Array(6).fill(202));
  await grant.browser.signIn(acme, grant.person);
  await push(token);
  expect([await stateOfGrant(grant), await auditedFor(grant), seen.length]).toEqual([untouched, ["provider_event"], 1]);
});

test("an event older than the last consent changes nothing, by the provider's clock and whatever was refreshed", async () => {
  const consentedAt = now() - 90;
  acme.idToken = { claims: { iat: consentedAt } };
  const grant = await signInForGrant(acme);
  acme.idToken = {};
  await grant.expire();
  await grant.workingToken();

  await push(mint(PURGED, issSub(grant.person), { claims: { iat: consentedAt - 1 } }));
  await push(mint(PURGED, issSub(grant.person), {}, { event_timestamp: (consentedAt - 1) * 1000 }));
  expect([await stateOfGrant(grant), seen]).toEqual([untouched, []]);
  expect(await auditedFor(grant)).toEqual(Array(2).fill("provider_event_outdated"));
  await push(mint(PURGED, issSub(grant.person), { claims: { iat: consentedAt + 1 } }));
  expect(await stateOfGrant(grant)).toEqual({ signedIn: false, dead: true });
});

test.each([null, new Date(0)])("a sign-in that left consentedAt at %s counts as a consent", async (consentedAt) => {
  const grant = await signInForGrant(acme);
  await grant.change({ consentedAt, createdAt: new Date(0) });
  await db().session.deleteMany({ where: { userId: grant.userId } });
  await push(mint(TOKENS_REVOKED, issSub(grant.person), { claims: { iat: now() - 600 } }));
  expect((await grant.row()).deadAt).toBeNull();
  await push(mint(TOKENS_REVOKED, issSub(grant.person)));
  expect((await grant.row()).deadAt).not.toBeNull();
});

test("a refresh that is under way does not bring a revoked grant back", async () => {
  const grant = await signInForGrant(acme);
  await grant.expire();
  const held = acme.hold("refresh", { when: "after" });
  const asking = grant.token();
  await held.arrived;
  const pushing = push(mint(TOKENS_REVOKED, issSub(grant.person)));
  await expect.poll(async () => (await grant.row()).deadAt).not.toBeNull();
  held.release();
  await Promise.all([asking, pushing]);
  expect(await grant.token()).toEqual({ ok: false, error: "reconnect_required" });
});
