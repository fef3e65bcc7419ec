import { generateKeyPairSync } from "node:crypto";
import { jwtVerify } from "jose";
import { expect, test } from "vitest";
import { apple } from "@/lib/providers/apple";
import { findProvider } from "@/lib/providers/registry";
import { checkProviderJwt } from "@/lib/sessions/provider-jwt";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useStandIn } from "@/lib/testing/world";

test.each([
  [110, true],
  [-110, true],
  [140, false],
  [-140, false],
])("a provider's clock is off by %i s. Are its tokens accepted? %s", async (skew, isAccepted) => {
  const acme = await useStandIn();
  const theirs = Math.floor(Date.now() / 1000) + skew;
  const claims = { iat: theirs, nbf: theirs, exp: theirs + 5, auth_time: theirs };
  acme.idToken = { claims };
  const browser = new TestBrowser();
  await browser.signIn(acme);
  expect((await browser.session()) !== null).toBe(isAccepted);

  const posted = await acme.mintLogoutToken(acme.person, { claims });
  expect((await checkProviderJwt(findProvider("acme"), posted, {}, { ip: null })).ok).toBe(isAccepted);
});

test("a client secret that we sign holds on a clock that is two minutes off", async () => {
  const { privateKey, publicKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const values = { SECRET: privateKey.export({ type: "pkcs8", format: "pem" }), TEAM: "ABCDE12345", KID: "FGHIJ67890" };
  const { clientAuth } = apple((name, schema) => schema.parse(values[name]));
  const { client_secret } = await clientAuth({ clientId: "app" });
  for (const skew of [-120_000, 120_000]) {
    const theirs = { currentDate: new Date(Date.now() + skew), maxTokenAge: "10m" };
    await expect(jwtVerify(client_secret, publicKey, theirs)).resolves.toBeDefined();
  }
});
