import { execFile } from "node:child_process";
import { createHash, createPrivateKey, randomUUID, X509Certificate } from "node:crypto";
import { promisify } from "node:util";
import { createRemoteJWKSet, decodeJwt, jwtVerify, SignJWT } from "jose";
import { Octokit } from "octokit";
import { describe, expect, onTestFinished, test } from "vitest";
import { makeCertificate } from "@/lib/dev/certificate";
import { GenericStandIn, makePerson } from "@/lib/dev/stand-ins/generic";
import { formEncode } from "@/lib/dev/stand-ins/server";
import { now } from "@/lib/dev/stand-ins/signer";
import { PERSONAL_TENANT, WORK_TENANT } from "./microsoft";
import { apiStandIns, standIns } from "./providers";
import { reroute, rerouteEnv } from "./reroute";

const redirect_uri = "https://app.example/callback";

/** Starts a stand-in, and gives a bare client of it. */
async function start(id, options = {}) {
  const standIn = await new (standIns[id] ?? GenericStandIn)(options).start();
  const restore = reroute(standIn);
  onTestFinished(() => restore().then(() => standIn.stop()));
  const { clientId: client_id, clientSecret: client_secret } = standIn.options;
  const read = async (response) => ({ status: response.status, ...(await response.json().catch(() => {})) });
  const post = (url, form, headers = {}) => {
    const body = new URLSearchParams(formEncode({ client_id, client_secret, ...form }));
    return fetch(url, { method: "POST", body, headers: { accept: "application/json", ...headers } }).then(read);
  };
  const authorize = async (params = {}, person = undefined) => {
    const response_mode = id === "apple" ? "form_post" : undefined;
    const request = { client_id, redirect_uri, response_type: "code", scope: standIn.usualScope, response_mode };
    const { url, form } = await standIn.visit(
      `${standIn.urls.authorize}?${formEncode({ ...request, ...params })}`,
      person,
    );
    return Object.fromEntries(form ?? new URL(url).searchParams);
  };
  const exchange = (code, form = {}, headers = {}) =>
    post(standIn.urls.token, { grant_type: "authorization_code", code, redirect_uri, ...form }, headers);
  return {
    standIn,
    post,
    authorize,
    exchange,
    signIn: async (params = {}, form = {}, headers = {}) => exchange((await authorize(params)).code, form, headers),
    refresh: ({ refresh_token }) => post(standIn.urls.token, { grant_type: "refresh_token", refresh_token }),
    get: (url, { access_token }) => fetch(url, { headers: { authorization: `Bearer ${access_token}` } }).then(read),
  };
}

describe.each(["generic", ...Object.keys(standIns).filter((id) => !(id in apiStandIns))])("%s", (id) => {
  test("takes a code once, from the right client at the right redirect URI", async () => {
    const { standIn, authorize, exchange, signIn } = await start(id, { redirectUris: [redirect_uri] });
    const state = '"<&+ '.repeat(200);
    const callback = await authorize({ state });
    expect(callback.state).toBe(state);
    expect(await exchange(callback.code, { client_secret: "wrong" })).toHaveProperty("error");
    expect(standIn.accepts((await exchange(callback.code)).access_token)).toBe(true);
    expect(await exchange(callback.code)).toHaveProperty("error");
    expect(await signIn({}, { redirect_uri: `${redirect_uri}/other` })).toHaveProperty("error");
    await expect(authorize({ redirect_uri: "https://other.example/" })).rejects.toThrow("Unregistered");
  });
});

test.each([
  ["generic", {}, { status: 400, error: "invalid_grant" }],
  ["google", {}, { status: 400, error: "invalid_grant" }],
  ["github", {}, { status: 200, error: "bad_refresh_token" }],
  ["microsoft", {}, { status: 400, error: "invalid_grant", error_codes: [70008] }],
  ["linkedin", { refresh: "static" }, { status: 400, error: "invalid_request" }],
  ["apple", {}, { status: 400, error: "invalid_grant" }],
  ["discord", {}, { status: 400, error: "invalid_grant" }],
  ["gitlab", {}, { status: 400, error: "invalid_grant" }],
])("%s refreshes until the person revokes", async (id, options, dead) => {
  const { standIn, refresh, get } = await start(id, options);
  const first = await standIn.mintTokens();
  const second = { ...first, ...(await refresh(first)) };
  expect(second.access_token).not.toBe(first.access_token);
  if (id !== "apple") expect(await get(standIn.urls.resource, second)).toMatchObject({ status: 200 });
  standIn.revoke();
  expect(await refresh(second)).toMatchObject(dead);
  if (id !== "apple") expect(Number((await get(standIn.urls.resource, second)).status)).toBe(401);
});

describe("the engine", () => {
  test("checks PKCE", async () => {
    const { signIn, authorize } = await start("generic", { pkce: "required" });
    const code_challenge = createHash("sha256").update("verifier").digest("base64url");
    const challenge = { code_challenge, code_challenge_method: "S256" };
    expect(await authorize()).toMatchObject({ error: "invalid_request" });
    expect((await signIn(challenge)).status).toBe(400);
    expect((await signIn(challenge, { code_verifier: "other" })).status).toBe(400);
    expect((await signIn(challenge, { code_verifier: "verifier" })).status).toBe(200);
  });

  test("form-decodes Basic credentials, and refuses two ways of authenticating at once", async () => {
    const secret = "k+7/p:Q%2=~";
    const { signIn } = await start("generic", { clientSecret: secret });
    const basic = (text) => ({ authorization: `Basic ${btoa(`stand-in-client:${text}`)}` });
    expect((await signIn({}, { client_secret: undefined }, basic(encodeURIComponent(secret)))).status).toBe(200);
    expect((await signIn({}, { client_secret: undefined }, basic(secret))).status).toBe(401);
    expect((await signIn({}, {}, basic(encodeURIComponent(secret)))).status).toBe(401);
  });

  test("ends the grant when a rotated token is reused, even if the answer was lost", async () => {
    const { standIn, signIn, refresh } = await start("generic", { refresh: "rotate-strict" });
    const tokens = await signIn();
    standIn.next("refresh", { when: "after", drop: true });
    await expect(refresh(tokens)).rejects.toThrow();
    expect(standIn.hasGrant()).toBe(true);
    expect((await refresh(tokens)).error).toBe("invalid_grant");
    expect(standIn.hasGrant()).toBe(false);
  });

  test("does no work for a held request until it is released, and stops despite a hanging one", async () => {
    const { standIn, signIn, refresh } = await start("generic", { refresh: "rotate" });
    const tokens = await signIn();
    const held = standIn.hold("refresh");
    const answer = refresh(tokens);
    await held.arrived;
    expect(standIn.accepts(tokens.refresh_token)).toBe(true);
    held.release();
    expect((await answer).status).toBe(200);

    const neverReleased = standIn.hold("refresh");
    const failure = expect(refresh(tokens)).rejects.toThrow();
    await neverReleased.arrived;
    await standIn.stop();
    await failure;
  });

  test("signs ID tokens that verify, unless told to spoil them", async () => {
    const { standIn } = await start("generic");
    const keys = createRemoteJWKSet(new URL(standIn.urls.jwks));
    const verify = async (fault) =>
      jwtVerify(await standIn.mintIdToken(undefined, { fault }), keys, {
        issuer: standIn.urls.issuer,
        audience: standIn.options.clientId,
      });
    expect((await verify(undefined)).payload.sub).toBe(standIn.person.sub);
    for (const fault of ["alg-none", "wrong-key", "wrong-issuer", "wrong-audience", "expired"]) {
      await expect(verify(fault), fault).rejects.toThrow();
    }
  });
});

test("Google sends a refresh token only with a consent screen, and revoking one token ends them all", async () => {
  const { standIn, signIn, post } = await start("google");
  expect(await signIn({ access_type: "offline" })).toHaveProperty("refresh_token");
  expect(await signIn({ access_type: "offline" })).not.toHaveProperty("refresh_token");
  const { refresh_token: token } = await signIn({ access_type: "offline", prompt: "consent" });
  expect((await post(standIn.urls.revoke, { token })).status).toBe(200);
  expect(standIn.hasGrant()).toBe(false);
  expect((await post(standIn.urls.revoke, { token })).error).toBe("invalid_token");
});

test.each([false, true])("GitHub serves Octokit within the granted scopes (enterprise: %s)", async (enterprise) => {
  const { standIn, signIn } = await start("github", { enterprise, expiring: false });
  standIn.person = makePerson({ bio: "Maps", groups: Array.from({ length: 31 }, (_, index) => `org-${index}`) });
  const octokit = ({ access_token }) =>
    new Octokit({ auth: access_token, baseUrl: standIn.urls.api, throttle: { enabled: false } });
  const tokens = await signIn();
  expect(tokens).not.toHaveProperty("expires_in");
  expect((await octokit(tokens).request("GET /user")).data).toMatchObject({ bio: "Maps", email: null });
  await expect(octokit(tokens).request("GET /user/orgs")).rejects.toMatchObject({ status: 403 });
  expect(await octokit(await signIn({ scope: "read:org" })).paginate("GET /user/orgs")).toHaveLength(31);

  const remove = () =>
    fetch(`${standIn.urls.api}/applications/stand-in-client/grant`, {
      method: "DELETE",
      headers: { authorization: `Basic ${btoa("stand-in-client:stand-in-secret")}` },
      body: JSON.stringify({ access_token: tokens.access_token }),
    });
  expect([(await remove()).status, (await remove()).status, standIn.hasGrant()]).toEqual([204, 404, false]);
});

describe("Microsoft", () => {
  test("has a template for an issuer, and keeps personal accounts out of organizations", async () => {
    const { standIn, signIn, authorize } = await start("microsoft", { tenant: "organizations" });
    expect((await (await fetch(standIn.urls.discovery)).json()).issuer).toContain("/{tenantid}/");
    expect(decodeJwt((await signIn()).id_token).iss).toContain(`/${WORK_TENANT}/`);
    await expect(authorize({}, makePerson({ tid: PERSONAL_TENANT }))).rejects.toThrow("AADSTS50020");
  });

  test("leaves more than 200 groups to Graph, which needs User.Read", async () => {
    const { standIn, signIn, get } = await start("microsoft");
    standIn.person.groups = Array.from({ length: 201 }, () => randomUUID());
    const url = "https://graph.microsoft.com/v1.0/me/transitiveMemberOf?$top=200";
    expect((await get(url, await signIn())).status).toBe(403);
    const tokens = await signIn({ scope: "openid User.Read" });
    expect(decodeJwt(tokens.id_token)).toHaveProperty("_claim_names.groups");
    expect((await get((await get(url, tokens))["@odata.nextLink"], tokens)).value).toHaveLength(1);
  });

  test("verifies a certificate's assertion", async () => {
    const { certificate, privateKey } = await makeCertificate();
    const { standIn, signIn } = await start("microsoft", { certificate });
    const thumbprint = createHash("sha256").update(new X509Certificate(certificate).raw).digest("base64url");
    const status = async ({ key = privateKey, header = { "x5t#S256": thumbprint }, ...changes }) => {
      const client = standIn.options.clientId;
      const claims = { iss: client, sub: client, aud: standIn.urls.token, nbf: now(), exp: now() + 300 };
      const client_assertion = await new SignJWT({ ...claims, jti: randomUUID(), ...changes })
        .setProtectedHeader({ alg: "PS256", ...header })
        .sign(createPrivateKey(key));
      const client_assertion_type = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
      return (await signIn({}, { client_secret: undefined, client_assertion, client_assertion_type })).status;
    };
    expect(await status({ jti: "used" })).toBe(200);
    const faults = [{ jti: "used" }, { header: {} }, { aud: [standIn.urls.token] }, { exp: now() + 3600 }];
    const { privateKey: key } = await makeCertificate();
    for (const fault of [...faults, { key }]) expect(await status(fault)).toBe(401);
  });
});

test("Facebook returns the named fields, lengthens a live token and reports a dead one as code 190", async () => {
  const { standIn, signIn, post, get } = await start("facebook");
  const { token, userinfo } = standIn.urls;
  const long = await post(token, { grant_type: "fb_exchange_token", fb_exchange_token: (await signIn()).access_token });
  expect(long.expires_in).toBeGreaterThan(59 * 86_400);
  expect(Object.keys(await get(`${userinfo}?fields=email`, long))).toEqual(["status", "id", "email"]);
  expect((await get(`${userinfo}?appsecret_proof=wrong`, long)).error.code).toBe(100);
  await fetch(`${userinfo}/permissions?access_token=${long.access_token}`, { method: "DELETE" });
  expect(await get(userinfo, long)).toMatchObject({ status: 400, error: { code: 190, error_subcode: 458 } });
});

test("LinkedIn refuses a code_verifier and echoes no nonce", async () => {
  const { signIn } = await start("linkedin");
  expect((await signIn({}, { code_verifier: "verifier" })).error).toBe("invalid_client");
  expect(decodeJwt((await signIn({ nonce: "n" })).id_token)).not.toHaveProperty("nonce");
});

test("Apple names the person once, demands form_post and https, and checks the secret's life", async () => {
  const { standIn, authorize, signIn } = await start("apple");
  expect(JSON.parse((await authorize()).user).name).toEqual({ firstName: "Mira", lastName: "Holt" });
  expect(await authorize()).not.toHaveProperty("user");
  await expect(authorize({ response_mode: "query" })).rejects.toThrow("form_post");
  await expect(authorize({ redirect_uri: "http://localhost:3000/" })).rejects.toThrow("https");
  for (const seconds of [-1, 365 * 86_400]) {
    expect((await signIn({}, { client_secret: await standIn.mintSecret(seconds) })).error).toBe("invalid_client");
  }
});

describe("rerouting", () => {
  test("refuses a host with no stand-in, and a path on the wrong one of a provider's hosts", async () => {
    await start("google");
    await expect(fetch("https://unserved.invalid/")).rejects.toHaveProperty(
      "cause.message",
      "No stand-in serves https://unserved.invalid.",
    );
    expect((await fetch("https://oauth2.googleapis.com/.well-known/openid-configuration")).status).toBe(404);
  });

  test("reaches into a child process", async () => {
    const { standIn } = await start("generic");
    standIn.route("greeting", "GET", "https://served.invalid/", () => ({ body: "hello" }));
    const script = 'fetch("https://served.invalid/").then((response) => response.text()).then(console.log)';
    const { stdout } = await promisify(execFile)(process.execPath, ["-e", script], { env: rerouteEnv(standIn) });
    expect(stdout).toBe("hello\n");
  });
});
