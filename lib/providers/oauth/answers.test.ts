import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useSettings, useStandIn } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { askProvider } from "./ask";

useInbox();

const plain = { kind: "oauth2" };

async function expectRefused(standIn, error = "provider_error", person = makePerson()) {
  const accounts = await db().account.count();
  const browser = new TestBrowser();
  expect(await browser.signIn(standIn, person)).toMatchObject({ page: "/sign-in", query: { error } });
  expect(await browser.session()).toBeNull();
  expect(await db().account.count()).toBe(accounts);
}

describe("an ID token", () => {
  test("is refused for each thing that can be wrong with it", async () => {
    const acme = await useStandIn();
    const faults = ["alg-none", "wrong-key", "wrong-issuer", "wrong-audience", "wrong-nonce", "expired"];
    const claims = [
      { nonce: undefined },
      { exp: undefined },
      { sub: undefined },
      { aud: [acme.options.clientId, "another"], azp: "another" },
      { events: { "http://schemas.openid.net/event/backchannel-logout": {} } },
    ];
    for (const changes of [...faults.map((fault) => ({ fault })), ...claims.map((each) => ({ claims: each }))]) {
      acme.idToken = changes;
      await expectRefused(acme);
    }
    acme.reset();
    for (const id_token of [undefined, "", "a.b.c"]) {
      acme.next("token", { patch: { id_token } });
      await expectRefused(acme);
    }
    await expectRefused(acme, "provider_error", makePerson({ userinfo: { sub: "somebody-else" } }));
    await signedInBrowser(acme);
  });

  test("under a new key passes without a restart, and an outage of discovery or keys is not cached", async () => {
    const acme = await useStandIn();
    for (const endpoint of ["discovery", "jwks"]) {
      acme.next(endpoint, { status: 503 });
      await expectRefused(acme, "provider_unavailable");
    }
    await signedInBrowser(acme);
    acme.rotateKey();
    await signedInBrowser(acme);
  });

  test("is enough where there is no userinfo endpoint", async () => {
    const { claims } = await (await signedInBrowser(await useStandIn("acme", { userinfo: false }))).session();
    expect(claims["urn:acme:name"]).toBe("Mira Holt");
  });

  test("may lack the nonce only by a setting", async () => {
    const acme = await useStandIn("acme", {}, { NONCE: "false", PKCE: "false" });
    await signedInBrowser(acme);
    expect(Object.keys(acme.requests("authorize")[0].query).join()).not.toMatch(/nonce|challenge/);
  });
});

describe("the issuer", () => {
  test("may differ from the setting by a final slash, and tokens must have the discovered spelling", async () => {
    const withSlash = await useStandIn("acme", { issuerSlash: true });
    await signedInBrowser(withSlash);
    withSlash.idToken = { claims: { iss: withSlash.url } };
    await expectRefused(withSlash);

    const without = await useStandIn("other");
    useSettings({ AUTH_OTHER_ISSUER: `${without.url}/` });
    await signedInBrowser(without);
  });

  test("is refused if discovery or the callback names another, or the callback omits a promised one", async () => {
    const acme = await useStandIn();
    acme.next("discovery", { patch: { issuer: `${acme.url}/app` } });
    await expectRefused(acme);
    for (const callbackIss of ["https://other.example", false]) {
      acme.options.callbackIss = callbackIss;
      await expectRefused(acme);
    }
    expect(acme.requests("token")).toEqual([]);
  });
});

describe("a token response", () => {
  test("may have unknown fields, a lifetime as text and a lower-case type", async () => {
    const acme = await useStandIn("acme", plain);
    const odd = { refresh_token_expires_in: 0, ext_expires_in: 1, "not-before-policy": 0, refresh_token: null };
    acme.next("token", { patch: { ...odd, expires_in: "3599", token_type: "bearer" } });
    const token = await getAccessToken(await (await signedInBrowser(acme)).userId(), "acme");
    expect(acme.accepts(token.accessToken)).toBe(true);
    expect((token.expiresAt - Date.now()) / 1000).toBeCloseTo(3599, -2);
  });

  test("that is an error under status 200 stores nothing", async () => {
    const acme = await useStandIn("acme", plain);
    acme.next("token", { body: { error: "bad_verification_code" } });
    await expectRefused(acme);
  });

  test("comes for a secret that Basic must encode, or that a setting sends in the body", async () => {
    const options = { ...plain, clientSecret: "k+7/p:Q%2=~" };
    await signedInBrowser(await useStandIn("acme", { ...options, clientAuth: ["basic"] }));
    const literal = await useStandIn("literal", { ...options, decodesBasic: false });
    await expectRefused(literal);
    useSettings({ AUTH_LITERAL_CLIENT_AUTH: "post" });
    await signedInBrowser(literal);
  });
});

describe("a profile", () => {
  test("that is an error makes nobody, whatever its status", async () => {
    const acme = await useStandIn("acme", plain);
    for (const status of [403, 200]) {
      acme.next("userinfo", { status, body: { message: "slow down" } });
      await expectRefused(acme);
    }
    for (const body of ["<html>", [], { id: "" }, { id: 1.5 }, { id: { value: 1 } }, { id: "a\0b" }]) {
      acme.next("userinfo", { body });
      await expectRefused(acme);
    }
  });

  test("keeps an id past 2^53 digit for digit", async () => {
    const acme = await useStandIn("digits", plain);
    const ids = ["9007199254740992", "9007199254740993"];
    for (const id of ids) await signedInBrowser(acme, makePerson({ userinfo: { sub: undefined, id: BigInt(id) } }));
    const accounts = await db().account.findMany({ where: { provider: "digits" } });
    expect(accounts.map(({ providerAccountId }) => providerAccountId).sort()).toEqual(ids);
  });

  test("may have its subject at a path of its own", async () => {
    const acme = await useStandIn("nested", plain, { SUBJECT: "data.user_id" });
    await signedInBrowser(acme, makePerson({ data: { user_id: 7 } }));
    expect(await db().account.findMany({ where: { provider: "nested" } })).toMatchObject([{ providerAccountId: "7" }]);
  });

  test.each([
    ["true", "true", false],
    ["false", "true", true],
    [true, "", true],
  ])("with email_verified %j and TRUST_EMAIL %j, needs a code: %j", async (email_verified, TRUST_EMAIL, needsCode) => {
    const acme = await useStandIn("acme", plain, { TRUST_EMAIL });
    const { page } = await new TestBrowser().signIn(acme, makePerson({ email_verified }));
    expect(page === "/sign-in/code").toBe(needsCode);
  });

  test("with one group as plain text is in that group, and in no part of its name", async () => {
    const rule = (value, role) => ({ claim: "urn:acme:groups", value, role });
    useConfig({ roles: [rule("editors", "Editor"), rule("edit", "Partial")] });
    const acme = await useStandIn("acme", plain, { CLAIMS: "groups" });
    const { user } = await (await signedInBrowser(acme, makePerson({ groups: "editors" }))).session();
    expect(user.roles.toSorted()).toEqual(["Editor", "Visitor"]);
  });
});

describe("any answer", () => {
  test("over 1 MB, or nested without end, is refused", async () => {
    const acme = await useStandIn();
    for (const endpoint of ["discovery", "jwks", "token", "userinfo"]) {
      acme.next(endpoint, { patch: { padding: "x".repeat(1024 * 1024) } });
      await expectRefused(acme);
    }
    acme.next("userinfo", { body: `{"sub":"1","deep":${"[".repeat(50_000)}${"]".repeat(50_000)}}` });
    await expectRefused(acme);
  });

  test("that redirects is not followed, and one that never comes ends at the deadline", async () => {
    const acme = await useStandIn("acme", plain);
    acme.next("userinfo", { status: 302, headers: { location: acme.urls.resource } });
    await expectRefused(acme);
    expect(acme.requests("resource")).toEqual([]);

    acme.next("resource", { hang: true });
    await expect(askProvider(acme.urls.resource, {}, 50)).rejects.toMatchObject({ reason: "provider_unavailable" });
  });

  test("with arbitrary values in its fields ends in a session or a refusal, never in a failure of ours", async () => {
    const acme = await useStandIn("fuzzed", plain, { CLAIMS: "groups,deep=groups.0.a:once,mood:session" });
    const value = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.string({ unit: "binary" }),
      fc.constantFrom("\0", "\ud800", 1e300, -1),
    );
    const fields = (...names) => fc.dictionary(fc.constantFrom(...names), value);
    const tokens = fields("refresh_token", "id_token", "expires_in", "refresh_token_expires_in", "scope", "token_type");
    const profile = fields("name", "preferred_username", "picture", "locale", "groups", "mood", "id", "_claim_names");

    const property = fc.asyncProperty(tokens, profile, async (patch, userinfo) => {
      acme.next("token", { patch });
      const browser = await signedInBrowser(acme, makePerson({ userinfo }));
      for (const name of Object.keys((await browser.session()).claims)) expect(name).toMatch(/^urn:fuzzed:/);
    });
    await fc.assert(property, { seed: 4, numRuns: 25 });
  });
});
