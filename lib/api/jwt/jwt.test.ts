import { randomUUID } from "node:crypto";
import { createLocalJWKSet, decodeJwt, decodeProtectedHeader, jwtVerify, SignJWT, UnsecuredJWT } from "jose";
import { beforeEach, describe, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { setClaim } from "@/lib/sessions/claims/app-claims";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useSettings, useStandIn } from "@/lib/testing/world";
import { currentSigningKey, rotateSigningKey } from "./signing-keys";

const APP = "http://localhost:3000";
const FRONT_END = "http://localhost:5173";

let acme;
let person;
let browser;
let userId;

beforeEach(async () => {
  acme = await useStandIn("acme", {}, { CLAIMS: "department,groups,mood:session", AUDIENCES: "phone-app" });
  person = makePerson({ department: "Sales", mood: "calm" });
  browser = await signedInBrowser(acme, person);
  userId = await browser.userId();
});

const read = async (response) => ({ status: response.status, ...(await response.json()) });
const askToken = (from, body?, headers?) => from.fetch("/api/v1/token", { method: "POST", body, headers }).then(read);
const jwtOf = async (from = browser) => (await askToken(from)).accessToken;
const me = (jwt) => new TestBrowser({ authorization: `Bearer ${jwt}` }).fetch("/api/me").then(read);
const exchange = async (idToken, from = new TestBrowser()) =>
  askToken(from, JSON.stringify({ provider: "acme", idToken: await idToken }));

/** As a back end that knows only this app's address would. */
async function verifyElsewhere(jwt) {
  const { issuer, jwks_uri } = await read(await browser.fetch("/.well-known/openid-configuration"));
  const keys = createLocalJWKSet(await (await browser.fetch(jwks_uri)).json());
  return (await jwtVerify(jwt, keys, { issuer, audience: APP, typ: "at+jwt" })).payload;
}

describe("this app's JWT", () => {
  test("a session buys a ten-minute token that the published keys verify", async () => {
    const { accessToken, expiresAt } = await askToken(browser);
    const payload = await verifyElsewhere(accessToken);
    expect(payload).toMatchObject({ sub: userId, roles: ["Visitor"], "urn:acme:mood": "calm", exp: payload.iat + 600 });
    expect(expiresAt).toBe(new Date(payload.exp * 1000).toISOString());

    const { user, provider, claims } = await browser.session();
    expect(await me(accessToken)).toEqual({ status: 200, user, provider, claims });
    expect(await read(await browser.fetch("/api/me"))).toEqual({ status: 200, user, provider, claims });
  });

  test("it names its client: the app, or the one that an ID token was issued to", async () => {
    expect(decodeJwt(await jwtOf()).client_id).toBe(APP);
    const { accessToken } = await exchange(acme.mintIdToken(person, { claims: { aud: "phone-app" } }));
    expect(decodeJwt(accessToken).client_id).toBe("phone-app");
  });

  test("a stranger gets 401, and a bad token is not rescued by a cookie", async () => {
    expect(await askToken(new TestBrowser())).toMatchObject({ status: 401, error: "not_signed_in" });
    expect((await new TestBrowser().fetch("/api/me")).status).toBe(401);
    expect((await browser.fetch("/api/me", { headers: { authorization: "Bearer x" } })).status).toBe(401);
  });

  test("server-only claims stay out, and no claim of the app's stands in for the token's own", async () => {
    useConfig({ serverOnlyClaims: ["urn:acme:department"] });
    await setClaim(userId, "plan", "gold");
    await db().userClaim.createMany({ data: ["sub", "nbf", "scope"].map((name) => ({ userId, name, value: "x" })) });
    const payload = await verifyElsewhere(await jwtOf());
    expect(payload).toMatchObject({ sub: userId, plan: "gold" });
    expect(JSON.stringify(payload)).not.toMatch(/Sales|nbf|scope/);
    expect(await (await browser.fetch("/api/me")).text()).not.toContain("Sales");
  });

  test("400 groups leave the token small, and /api/me still has them", async () => {
    const groups = Array.from({ length: 400 }, () => randomUUID());
    const jwt = await jwtOf(await signedInBrowser(acme, { ...person, groups }));
    expect(jwt.length).toBeLessThan(8_000);
    expect(decodeJwt(jwt)).toMatchObject({ left_out: ["urn:acme:groups"], "urn:acme:department": "Sales" });
    expect((await me(jwt)).claims["urn:acme:groups"]).toEqual(groups);
  });

  test.each([
    ["a sign-out", () => browser.post("/sign-out/submit")],
    ["a lock", () => db().user.update({ where: { id: userId }, data: { lockedUntil: new Date(Date.now() + 60_000) } })],
    ["a deletion", () => db().user.delete({ where: { id: userId } })],
  ])("/api/me refuses a token after %s", async (_what, change) => {
    const jwt = await jwtOf();
    await change();
    expect((await me(jwt)).status).toBe(401);
  });

  test("a token that is unsigned, expired, of another type or for another audience is refused", async () => {
    const payload = decodeJwt(await jwtOf());
    const { kid, privateKey } = await currentSigningKey();
    const sign = (claims, typ = "at+jwt") =>
      new SignJWT({ ...payload, ...claims }).setProtectedHeader({ alg: "ES256", kid, typ }).sign(privateKey);
    expect((await me(await sign({}))).status).toBe(200);
    const bad = [{ exp: payload.iat - 1 }, { aud: FRONT_END }, { iss: FRONT_END }].map((claims) => sign(claims));
    for (const jwt of [...bad, sign({}, "JWT"), new UnsecuredJWT(payload).encode()]) {
      expect((await me(await jwt)).status).toBe(401);
    }
  });

  test("the app's JWT, an ID token and a logout token never pass for one another", async () => {
    const uses = {
      app: async (jwt) => (await me(jwt)).status,
      id: async (jwt) => (await exchange(jwt)).status,
      logout: async (logout_token) =>
        (await new TestBrowser().post("/api/auth/backchannel-logout/acme", { logout_token })).response.status,
    };
    const tokens = {
      app: await jwtOf(),
      id: await acme.mintIdToken(person),
      logout: await acme.mintLogoutToken(person, { header: { typ: "JWT" } }),
    };
    for (const [kind, token] of Object.entries(tokens)) {
      for (const [place, use] of Object.entries(uses).filter(([place]) => place !== kind)) {
        expect(await use(token), `${kind} as ${place}`).toBe(place === "logout" ? 400 : 401);
      }
      expect(await uses[kind](token)).toBe(200);
    }
  });
});

describe("signing keys", () => {
  const kidOf = (jwt) => decodeProtectedHeader(jwt).kid;
  const published = async () => (await read(await browser.fetch("/.well-known/jwks.json"))).keys;
  const pass = (minutes) =>
    db().$executeRaw`UPDATE ${table("SigningKey")} SET "signsFrom" = "signsFrom" - ${minutes} * interval '1 minute'`;

  test("the private key is neither published nor stored in the clear", async () => {
    for (const key of await published()) expect(Object.keys(key).sort().join()).toBe("alg,crv,kid,kty,use,x,y");
    expect(JSON.stringify(await db().signingKey.findMany())).not.toContain("PRIVATE KEY");
  });

  test("a new key is published before it signs, and the old one until its tokens have expired", async () => {
    const old = await jwtOf();
    const { id } = await rotateSigningKey();
    expect(await published()).toMatchObject([{ kid: id }, { kid: kidOf(old) }]);
    expect(kidOf(await jwtOf())).toBe(kidOf(old));
    await pass(14);
    expect(kidOf(await jwtOf())).toBe(id);
    await verifyElsewhere(old);
    await pass(2);
    expect(await published()).toMatchObject([{ kid: id }]);
  });

  test("after a leak, the old key and its tokens go at once", async () => {
    const old = await jwtOf();
    await rotateSigningKey({ now: true });
    expect([(await me(old)).status, (await me(await jwtOf())).status]).toEqual([401, 200]);
  });
});

describe("a provider's ID token", () => {
  test("it buys a token with fresh claims, but starts no session and writes no grant", async () => {
    useConfig({ roles: [{ claim: "urn:acme:department", value: "Legal", role: "Lawyer" }] });
    await db().session.updateMany({ data: { authenticatedAt: new Date(0) } });
    const grant = () => db().account.findFirst({ where: { userId }, select: { access_token: true, id_token: true } });
    const before = await grant();

    const phone = new TestBrowser();
    const { accessToken } = await exchange(acme.mintIdToken({ ...person, department: "Legal", mood: "busy" }), phone);
    expect(await me(accessToken)).toMatchObject({
      user: { id: userId, roles: ["Visitor", "Lawyer"] },
      claims: { "urn:acme:department": "Legal", "urn:acme:mood": "busy" },
    });
    expect(await phone.session()).toBeNull();
    expect(await grant()).toEqual(before);

    expect((await exchange(acme.mintIdToken(person), browser)).status).toBe(200);
    expect((await browser.post("/security/passkeys/options")).page).toBe("/confirm");
  });

  test("it is good once, even in a race or with its signature respelled", async () => {
    const idToken = await acme.mintIdToken(person);
    const answers = await Promise.all([exchange(idToken), exchange(idToken)]);
    expect(answers.map(({ error }) => error).sort()).toEqual(["token_spent", undefined]);
    // The last character of an RSA signature has bits to spare.
    const respelled = idToken.slice(0, -1) + String.fromCharCode(idToken.charCodeAt(idToken.length - 1) + 1);
    expect((await exchange(respelled)).status).toBe(401);
  });

  test("it must be signed, under five minutes old, and for an allowed audience", async () => {
    const now = Math.floor(Date.now() / 1000);
    const statusOf = async (changes) => (await exchange(acme.mintIdToken(person, changes))).status;
    for (const claims of [{ aud: "phone-app" }, { iat: now - 280 }, { aud: ["phone-app", "x"], azp: "phone-app" }]) {
      expect(await statusOf({ claims }), JSON.stringify(claims)).toBe(200);
    }
    const faults = ["alg-none", "wrong-key", "wrong-issuer", "wrong-audience", "expired"];
    const claims = [{ iat: now - 302 }, { iat: now + 600 }, { aud: ["phone-app", "x"], azp: "x" }, { typ: "Bearer" }];
    for (const changes of [
      ...faults.map((fault) => ({ fault })),
      ...claims.map((each) => ({ claims: each })),
      { header: { typ: "at+jwt" } },
    ]) {
      expect(await statusOf(changes), JSON.stringify(changes)).toBe(401);
    }
  });

  test("it links nothing, and says so where a page is needed", async () => {
    useSettings({ AUTH_ACME_AUTO_LINK: "example.com" });
    const needs = (page) => ({ status: 403, error: "interaction_required", needs: page, signInUrl: `${APP}/sign-in` });
    const accounts = await db().account.count();
    expect(await exchange(acme.mintIdToken(makePerson({ email: person.email })), browser)).toMatchObject(needs("code"));
    expect(await exchange(acme.mintIdToken(makePerson()), browser)).toMatchObject(needs("welcome"));
    expect(await db().account.count()).toBe(accounts);
  });

  test("it makes a new user where the welcome form is skipped", async () => {
    useConfig({ welcome: { skipWhenComplete: true } });
    const newcomer = makePerson();
    expect((await me((await exchange(acme.mintIdToken(newcomer))).accessToken)).user.email).toBe(newcomer.email);
  });

  test("after 60 bad tokens an address is refused, and good ones do not count", async () => {
    useSettings({ CLIENT_IP_HEADER: "x-real-ip" });
    const from = new TestBrowser({ "x-real-ip": "192.0.2.7" });
    expect((await exchange(acme.mintIdToken(person), from)).status).toBe(200);
    for (let tries = 0; tries < 60; tries++) expect((await exchange("bad", from)).status).toBe(401);
    expect((await exchange("bad", from)).status).toBe(429);
  });

  test("a bad body gets an error that names the cause, and never the cookie's token", async () => {
    for (const body of ["{", "[]", '{"provider":"acme"}', '{"provider":"acme","id_token":"x"}']) {
      expect(await askToken(browser, body)).toMatchObject({ status: 400, error: "invalid_token_request" });
    }
    expect(await askToken(browser, '{"provider":"x","idToken":"x"}')).toMatchObject({ error: "unknown_provider" });
    expect(await askToken(browser, " ".repeat(70_000))).toMatchObject({ status: 413 });
  });
});

describe("a front end on another origin", () => {
  const routes = { "/api/auth/session": "GET", "/api/me": "GET", "/api/v1/token": "POST", "/api/v1/sign-out": "POST" };
  beforeEach(() => useSettings({ AUTH_ALLOWED_ORIGINS: FRONT_END }));

  test("an allowed one signs in, reads the session, renews its token and signs out", async () => {
    const visitor = new TestBrowser();
    expect((await visitor.signIn(acme, person, { returnTo: `${FRONT_END}/a` })).url.href).toBe(`${FRONT_END}/a`);
    for (const [path, verb] of Object.entries(routes)) {
      for (const method of ["OPTIONS", verb]) {
        const response = await visitor.fetch(path, { method, headers: { origin: FRONT_END } });
        expect(response.ok, `${method} ${path}`).toBe(true);
        expect(Object.fromEntries(response.headers)).toMatchObject({
          "access-control-allow-origin": FRONT_END,
          "access-control-allow-credentials": "true",
          vary: "Origin",
        });
      }
    }
    const afterwards = await visitor.fetch("/api/me", { headers: { origin: FRONT_END } });
    expect([afterwards.status, afterwards.headers.get("access-control-allow-origin")]).toEqual([401, FRONT_END]);
  });

  test("any other can read nothing, gets no token and signs nobody out", async () => {
    for (const origin of [`${FRONT_END}0`, "null", "https://elsewhere.example"]) {
      for (const [path, method] of Object.entries(routes)) {
        const response = await browser.fetch(path, { method, headers: { origin } });
        expect(response.headers.has("access-control-allow-origin")).toBe(false);
        if (method === "POST") expect(response.status).toBe(403);
      }
    }
    expect(await browser.userId()).toBe(userId);
  });
});
