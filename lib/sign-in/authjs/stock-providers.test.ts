// Takes each provider that Auth.js ships through stock Auth.js and through Lanyard, and compares the two.
import { readdirSync, readFileSync } from "node:fs";
import { Auth, customFetch, raw, skipCSRFCheck } from "@auth/core";
import Keycloak from "@auth/core/providers/keycloak";
import OneLogin from "@auth/core/providers/onelogin";
import TikTok from "@auth/core/providers/tiktok";
import Twitch from "@auth/core/providers/twitch";
import VK from "@auth/core/providers/vk";
import { generateKeyPair, jwtVerify } from "jose";
import { afterAll, expect, test } from "vitest";
import { Visit } from "@/lib/http/visit";
import { fetchUserinfo } from "@/lib/providers/oauth/identity";
import { requestRefresh } from "@/lib/providers/oauth/refresh-request";
import { requestRevocation } from "@/lib/providers/oauth/revoke-request";
import { parseProviders } from "@/lib/providers/registry";
import { takeAuthorization } from "@/lib/sign-in/attempt-store";
import { useConfig } from "@/lib/testing/world";
import { startRecorder } from "@/tools/stand-ins/recorder";
import { exchange } from "./exchange";
import { startAuthorization } from "./start";

const folder = "node_modules/@auth/core/providers";
const names = readdirSync(folder)
  .filter((file) => file.endsWith(".js"))
  .filter(
    (file) => file === "azure-ad.js" || /^ {8}type: "(oauth|oidc)"/m.test(readFileSync(`${folder}/${file}`, "utf8")),
  )
  .map((file) => file.slice(0, -3));

/** These cannot sign anyone in with Auth.js either. */
const refused = { "azure-devops": "token.request", bungie: "usable https:// endpoint" };
/** Their ids mean Lanyard's own providers, so Auth.js's versions run under others. */
const builtIn = "apple azure-ad discord facebook github gitlab google linkedin microsoft-entra-id".split(" ");

const client = { clientId: "client", clientSecret: "a-secret+of/32-characters:or-more" };
const [name, email, picture] = ["Ada Lovelace", "ada@example.com", "https://pictures.example/ada.png"];
const fill = (fields, value) => Object.fromEntries(fields.split(" ").map((field) => [field, value(field)]));

// Each field has a value of its own, so that reading the wrong one shows.
const flat = {
  ...fill("sub id ID ZUID CharacterID account_id guid open_id unionid user_id login_id", (field) => `the-${field}`),
  ...fill(
    "name username nickname display_name displayName displayname full_name usual_full_name",
    (field) => `A ${field}`,
  ),
  ...fill("first_name last_name firstName lastName firstname lastname First_Name Last_Name", (field) => `A ${field}`),
  ...fill("CharacterName accountname battle_tag global_name handle", (field) => `A ${field}`),
  ...fill("email Email default_email login user", (field) => `${field}@example.com`),
  ...fill(
    "picture avatar avatar_url avatar_URL avatar_big avatar_static headimgurl icon_url imageUrl image_url img_url pic_url photo_100 profile profile_image profile_image_url profile_photo_url",
    (field) => `https://pictures.example/${field}`,
  ),
};
const person = { ...flat, data: { ...flat, user: flat, attributes: flat }, response: { ...flat }, emails: [email] };

/** Where a provider needs options, or its answers have a shape of their own. */
const own = {
  "42-school": { profile: { image: { link: picture } } },
  apple: { options: { idToken: true }, profile: { user: undefined } },
  "bankid-no": { signsUserinfo: true },
  bitbucket: { profile: { links: { avatar: { href: picture } } } },
  "click-up": { profile: { user: flat } },
  discord: { profile: { avatar: "hash" } },
  dribbble: { options: { scope: "public" } },
  dropbox: { profile: { name: { display_name: name } } },
  eventbrite: { profile: { emails: [{ primary: true, email }] } },
  facebook: { profile: { picture: { data: { url: picture } } } },
  foursquare: { profile: { response: { user: { ...flat, contact: { email } } } } },
  kakao: { profile: { kakao_account: { email, profile: { nickname: name, profile_image_url: picture } } } },
  line: { signsWithSecret: true },
  mailchimp: { profile: { login: flat } },
  netsuite: { options: { accountID: "1234", userinfo: "https://1234.restlets.example/me" } },
  nextcloud: { profile: { ocs: { data: flat } }, tokens: { user_id: "ada" } },
  notion: {
    options: { redirectUri: "http://localhost:3000/api/auth/callback/notion" },
    profile: { bot: { owner: { user: { ...flat, person: { email } } } } },
  },
  osso: { options: { issuer: "https://osso.example/" } },
  // Auth.js refuses to start without an issuer, which it then never uses.
  todoist: { options: { issuer: "https://todoist.com" }, profile: { user: flat } },
  trakt: { profile: { ids: { slug: "ada" }, images: { avatar: { full: picture } } } },
  twitch: { tokens: { scope: ["openid", "user:read:email"] } },
  vk: { profile: { response: [flat] }, tokens: { email } },
  wechat: { tokens: { token_type: undefined, openid: "the-openid" } },
  workos: { options: { issuer: "https://workos.example/" }, profile: { raw_attributes: { picture } } },
};

const recorder = await startRecorder();
afterAll(() => recorder.stop());

async function withAuthJs(provider, part) {
  const id = provider.options.id ?? provider.id;
  let found;
  const run = async (action, init) => {
    let failure;
    const answer = await Auth(new Request(`http://localhost:3000/api/auth/${action}`, init), {
      ...{ basePath: "/api/auth", secret: "secret", trustHost: true, raw, skipCSRFCheck },
      providers: [provider],
      logger: { error: (error) => (failure = error.cause?.err ?? error) },
      callbacks: {
        signIn(signIn) {
          found = signIn;
          return "/";
        },
      },
    });
    if (failure) throw failure;
    return answer;
  };

  recorder.play(part);
  const { redirect, cookies } = await run(`signin/${id}`, { method: "POST" });
  const { state = "", nonce, response_mode } = Object.fromEntries(new URL(redirect).searchParams);
  recorder.play({ ...part, nonce });
  const headers = { cookie: cookies.map(({ name, value }) => `${name}=${encodeURIComponent(value)}`).join("; ") };
  const body = new URLSearchParams({ code: "code", state });
  await (response_mode === "form_post"
    ? run(`callback/${id}`, { method: "POST", headers, body })
    : run(`callback/${id}?${body}`, { headers }));
  return { redirect, calls: recorder.take(), user: { ...found.user, id: found.account.providerAccountId } };
}

function parse(entry, key = "providers", environment = {}) {
  useConfig({ [key]: [entry] });
  return parseProviders(environment);
}

async function withLanyard({ providers: [provider], problems }, part) {
  expect(problems).toEqual([]);
  const visit = new Visit(new Headers());
  recorder.play(part);
  const redirect = await startAuthorization(provider, { intent: { kind: "sign-in" }, returnTo: "/" }, visit);
  const { state, nonce } = Object.fromEntries(new URL(redirect).searchParams);
  recorder.play({ ...part, nonce });
  const { identity } = await exchange(provider, await takeAuthorization(visit, state), { code: "code", state });
  return { redirect, calls: recorder.take(), identity, provider };
}

// docs/providers.md lists the differences that these two leave out.

function authorizationOf(redirect) {
  const { origin, pathname, searchParams } = new URL(redirect);
  const sent = [...searchParams].filter(([key, value]) => value || key !== "scope");
  const { state, nonce, code_challenge, ...params } = Object.fromEntries(sent);
  return { url: origin + pathname, params, pkce: Boolean(code_challenge) };
}

function requestsOf(calls) {
  return calls
    .filter(({ url }) => !/\/\.well-known\/|\/jwks$/.test(url))
    .map(({ method, url, headers: { accept, pragma, "cache-control": _, "user-agent": __, ...headers }, body }) => {
      const { origin, pathname, searchParams } = new URL(url);
      const form = Object.fromEntries(new URLSearchParams(body));
      return {
        url: `${method} ${origin}${pathname}`,
        query: Object.fromEntries(searchParams),
        headers: { ...headers, "content-type": headers["content-type"]?.replace(/;.*/, "") },
        form: { ...form, code_verifier: Boolean(form.code_verifier) },
      };
    });
}

test.each(names.filter((each) => !refused[each]))(
  "%s sends Auth.js's requests, and finds the same person",
  async (file) => {
    const { default: stock } = await import(`@auth/core/providers/${file}`);
    const { options, profile, ...quirks } = own[file] ?? {};
    const bare = stock({ ...client });
    const hasIssuer = bare.issuer || (bare.type === "oauth" && !/undefined/.test(JSON.stringify(bare.token)));
    const make = () =>
      stock({
        ...client,
        ...(!hasIssuer && { issuer: `https://${file}.example` }),
        ...(builtIn.includes(file) && { id: `stock-${file}` }),
        ...options,
      });
    const { type, idToken, ...made } = make();
    const issuer = type === "oidc" ? (made.options.issuer ?? made.issuer) : undefined;
    const part = { client, issuer, profile: { ...person, ...profile }, ...quirks };

    const theirs = await withAuthJs(make(), part);
    const ours = await withLanyard(parse(make()), part);

    expect(authorizationOf(ours.redirect)).toEqual(authorizationOf(theirs.redirect));
    const alsoUserinfo = issuer && idToken !== false && !options?.idToken;
    const userinfo = expect.objectContaining({ url: `GET ${issuer?.replace(/\/$/, "")}/userinfo` });
    const [tokenRequest, ...others] = requestsOf(theirs.calls);
    expect(tokenRequest.form.grant_type).toBe("authorization_code");
    expect(requestsOf(ours.calls)).toEqual([tokenRequest, ...(alsoUserinfo ? [userinfo] : []), ...others]);

    // What `profile` does not mention, Lanyard takes from the usual claims.
    const { id, name, email = flat.email, image = flat.picture } = theirs.user;
    const saysNoEmail = /email: null/.test(String(made.profile));
    expect(String(id)).not.toMatch(/undefined/);
    expect(ours.identity).toMatchObject({
      subject: String(id),
      name,
      email: saysNoEmail ? undefined : email,
      picture: image?.startsWith("https://") ? image : undefined,
    });
    expect(await requestRefresh(ours.provider, "refresh")).toMatchObject({ kind: "tokens" });
  },
);

test.each(Object.entries(refused))("%s says at the start why it cannot work", async (file, problem) => {
  const { default: stock } = await import(`@auth/core/providers/${file}`);
  expect(parse(stock(client)).problems).toEqual([expect.stringContaining(problem)]);
});

test("the manual gives the counts", () => {
  const working = names.length - Object.keys(refused).length;
  expect(readFileSync("docs/providers.md", "utf8")).toContain(
    `Of the ${names.length} OAuth and OpenID providers that Auth.js ships, ${working} `,
  );
});

test("a refresh and a revocation go through customFetch and token.conform", async () => {
  const tiktok = await withLanyard(parse(TikTok(client)), { client, profile: person });
  await requestRefresh(tiktok.provider, "refresh");
  expect(requestsOf(recorder.take())).toMatchObject([{ form: { client_key: "client", refresh_token: "refresh" } }]);

  const issuer = "https://quirks.example";
  const twitch = Twitch({
    ...client,
    issuer,
    token: { conform: async (response) => Response.json({ ...(await response.json()), access_token: "conformed" }) },
    [customFetch]: (url, init) => fetch(url, { ...init, headers: { ...init.headers, "x-key": "key" } }),
  });
  const { provider } = await withLanyard(parse(twitch), { client, issuer, profile: person });
  expect((await requestRefresh(provider, "refresh")).tokens.accessToken).toBe("conformed");
  await requestRevocation(provider, { refreshToken: "refresh" });
  expect(recorder.take().map(({ headers }) => headers["x-key"])).toEqual(["key", "key"]);
});

test.each([
  ["https://a.onelogin.example", "https://a.onelogin.example/oidc/2"],
  ["https://b.onelogin.example/oidc/2", "https://b.onelogin.example/oidc/2"],
])("a preset's wellKnown is used if it exists, and else the issuer's own: %s", async (setting, issuer) => {
  const environment = { AUTH_ONELOGIN_ID: "client", AUTH_ONELOGIN_SECRET: "secret", AUTH_ONELOGIN_ISSUER: setting };
  const { identity } = await withLanyard(parse(OneLogin, "presets", environment), { client, issuer, profile: person });
  expect(identity).toMatchObject({ subject: person.sub, issuer: setting });
});

test("a profile that needs the token response is left alone between sign-ins", async () => {
  const { provider } = await withLanyard(parse(VK(client)), { client, profile: own.vk.profile, tokens: { email } });
  expect(await fetchUserinfo(provider, "access")).toEqual({});
});

test("an address that `profile` takes from another field is not verified by the first one's flag", async () => {
  const issuer = "https://upn.example";
  const part = { client, issuer, profile: { ...person, email_verified: true } };
  for (const [field, vouched] of [
    ["email", true],
    ["login", false],
  ]) {
    const entry = Keycloak({ ...client, issuer, profile: (claims) => ({ email: claims[field] }) });
    const { identity } = await withLanyard(parse(entry, "providers", { AUTH_KEYCLOAK_TRUST_EMAIL: "true" }), part);
    expect(identity).toMatchObject({ subject: person.sub, email: person[field], vouched });
  }
});

test.each(["none", "client_secret_jwt", "private_key_jwt"])("a client that uses %s sends no secret", async (method) => {
  const issuer = "https://assertions.example";
  const { privateKey, publicKey } = await generateKeyPair("ES256");
  const isShared = method === "client_secret_jwt";
  const entry = Keycloak({
    ...(isShared ? client : { clientId: "client" }),
    issuer,
    client: { token_endpoint_auth_method: method },
    token: { clientPrivateKey: privateKey },
  });
  const [{ form, headers }] = requestsOf((await withLanyard(parse(entry), { client, issuer, profile: person })).calls);
  expect([form.client_id, form.client_secret, headers.authorization]).toEqual(["client", undefined, undefined]);
  if (method === "none") return;
  const key = isShared ? Buffer.from(client.clientSecret) : publicKey;
  await jwtVerify(form.client_assertion, key, { audience: issuer, issuer: "client", subject: "client" });
});
