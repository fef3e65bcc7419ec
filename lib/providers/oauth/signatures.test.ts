import { generateKeyPairSync } from "node:crypto";
import { expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useSettings, useStandIn } from "@/lib/testing/world";

const errorOf = async (standIn, person) => (await new TestBrowser().signIn(standIn, person)).query.error;

async function signingWith(algorithms, options, settings) {
  const acme = await useStandIn("acme", options, settings);
  acme.always("discovery", { patch: { id_token_signing_alg_values_supported: algorithms } });
  acme.idToken = { secret: acme.options.clientSecret };
  return acme;
}

test("HS256 signs in and out, but only under our secret, and never at /api/v1/token", async () => {
  const acme = await signingWith(["HS256"]);
  const { secret } = acme.idToken;
  const browser = await signedInBrowser(acme);

  const body = JSON.stringify({ provider: "acme", idToken: await acme.mintIdToken(acme.person, { secret }) });
  expect((await new TestBrowser().fetch("/api/v1/token", { method: "POST", body })).status).toBe(401);

  const logout = new URLSearchParams({ logout_token: await acme.mintLogoutToken(acme.person, { secret }) });
  await new TestBrowser().fetch("/api/auth/backchannel-logout/acme", { method: "POST", body: logout });
  expect(await browser.session()).toBeNull();

  acme.idToken = { secret: "another-secret" };
  expect(await errorOf(acme)).toBe("provider_error");
});

test.each([[["HS256", "RS256"]], [[]], [undefined]])(
  "HS256 is refused where discovery lists %j",
  async (algorithms) => {
    expect(await errorOf(await signingWith(algorithms))).toBe("provider_error");
  },
);

test("HS256 is refused for a client whose secret is a private key", async () => {
  const { privateKey, publicKey } = generateKeyPairSync("ed25519");
  const SECRET = privateKey.export({ type: "pkcs8", format: "pem" }).trim();
  const options = { clientAuth: ["private_key_jwt"], clientKey: publicKey, clientSecret: SECRET };
  const acme = await signingWith(["HS256"], options, { CLIENT_AUTH: "private_key_jwt" });
  expect(await errorOf(acme)).toBe("provider_error");
  expect(acme.requests("token")[0].answer.status).toBe(200);
});

test("a token with no key id is tried against each key", async () => {
  const acme = await useStandIn();
  const other = generateKeyPairSync("ec", { namedCurve: "P-256" }).publicKey.export({ format: "jwk" });
  acme.always("jwks", { patch: ({ keys }) => ({ keys: [other, ...keys] }) });
  acme.idToken = { header: { kid: undefined } };
  await signedInBrowser(acme);
  acme.rotateKey();
  await signedInBrowser(acme);
  for (const fault of ["wrong-key", "expired"]) {
    acme.idToken = { header: { kid: undefined }, fault };
    expect(await errorOf(acme)).toBe("provider_error");
  }
});

test("other audiences need our azp, or our trust", async () => {
  const acme = await useStandIn();
  const { clientId } = acme.options;
  for (const claims of [{ aud: [clientId] }, { aud: ["api", clientId], azp: clientId }]) {
    acme.idToken = { claims };
    await signedInBrowser(acme);
  }
  acme.idToken = { claims: { aud: ["api", clientId] } };
  expect(await errorOf(acme)).toBe("provider_error");
  useSettings({ AUTH_ACME_AUDIENCES: "api" });
  await signedInBrowser(acme);
});

test("signed userinfo is read, if it is the provider's, for us and of this person", async () => {
  const acme = await useStandIn();
  const person = makePerson();
  const claims = { sub: person.sub, locale: "sv" };
  acme.next("userinfo", await acme.signedUserinfo(claims));
  expect((await (await signedInBrowser(acme, person)).session()).claims["urn:acme:locale"]).toBe("sv");

  const faults = ["alg-none", "wrong-key", "wrong-issuer", "wrong-audience"].map((fault) => ({ fault }));
  for (const changes of [...faults, { claims: { sub: "another" } }]) {
    acme.next("userinfo", await acme.signedUserinfo(claims, changes));
    expect(await errorOf(acme, person)).toBe("provider_error");
  }
});

test("discovery may be at a URL with a query", async () => {
  const acme = await useStandIn();
  useSettings({ AUTH_ACME_DISCOVERY_URL: `${acme.urls.discovery}?p=signin` });
  await signedInBrowser(acme);
  expect(acme.requests("discovery").map(({ query }) => query)).toEqual([{ p: "signin" }]);
});
