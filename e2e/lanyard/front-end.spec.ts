import { once } from "node:events";
import { createServer } from "node:http";
import { createRemoteJWKSet, jwtVerify } from "jose";
import { loopback } from "@/lib/dev/ports";
import { expect, test } from "@/lib/testing/fixtures";
import { goThrough, press } from "@/lib/testing/steps";

test("a front end on another origin gets a JWT, and sign-out works both ways", async ({ page, startApp, local }) => {
  const server = createServer((_request, response) => response.end("A front end")).unref();
  await once(server.listen(0, loopback), "listening");
  const frontEnd = `http://localhost:${server.address().port}`;
  const { url } = await startApp({ AUTH_ALLOWED_ORIGINS: frontEnd, AUTH_LOCAL_SIGN_OUT: "true" });
  const call = (path, init) => page.evaluate(async ([to, init]) => (await fetch(to, init)).json(), [url + path, init]);
  const post = (path) => call(path, { method: "POST", credentials: "include" });

  await page.goto(`${url}/sign-in?returnTo=${frontEnd}`);
  await goThrough(page, "Continue with Local", "Maya");
  await press(page, "Create account");
  await expect(page).toHaveURL(frontEnd);

  const { accessToken } = await post("/api/v1/token");
  const { issuer, jwks_uri } = await call("/.well-known/openid-configuration", {});
  const { payload } = await jwtVerify(accessToken, createRemoteJWKSet(new URL(jwks_uri)), { issuer, audience: url });
  const me = await call("/api/me", { headers: { authorization: `Bearer ${accessToken}` } });
  expect(me.user).toMatchObject({ id: payload.sub, name: "Maya Lindqvist" });

  await page.goto((await post(`/api/v1/sign-out?returnTo=${frontEnd}`)).providerSignOutUrl);
  await press(page, "Sign out");
  await expect(page).toHaveURL(frontEnd);
  expect(await post("/api/v1/token")).toMatchObject({ error: "not_signed_in" });

  await page.goto(`${url}/sign-in?returnTo=${frontEnd}`);
  await goThrough(page, "Continue with Local", "Maya");
  await expect(page).toHaveURL(frontEnd);
  expect(await post("/api/v1/token")).toHaveProperty("accessToken");
  await local.signOut("maya");
  expect(await post("/api/v1/token")).toMatchObject({ error: "not_signed_in" });
});
