import { describe, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { requestRevocation } from "@/lib/providers/oauth/revoke-request";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useStandIn } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { providerFetch } from "@/lib/tokens/provider-fetch";
import { AppleStandIn } from "@/tools/stand-ins/apple";
import { facebookError } from "@/tools/stand-ins/facebook";
import { expireTokens, useBuiltIn, useRerouted } from "@/tools/testing/built-in";
import { findProvider } from "./registry";

const inbox = useInbox();

const signIn = (standIn, person) => new TestBrowser().signIn(standIn, person);
const asksForCode = async (standIn, person) => (await signIn(standIn, makePerson(person))).page === "/sign-in/code";

describe("Google", () => {
  const staff = (more = {}) => makePerson({ hd: "example.com", ...more });

  test("it vouches only for a verified address whose mailbox it keeps", async () => {
    const google = await useBuiltIn("google");
    expect(await asksForCode(google, { email: "made.up.for.a.test@gmail.com" })).toBe(false);
    expect(await asksForCode(google, {})).toBe(true);
    expect(await asksForCode(google, { hd: "example.com", email_verified: false })).toBe(true);
  });

  test("an ID token's issuer may lack its scheme, and a scope matches under its short name", async () => {
    const google = await useBuiltIn("google");
    google.idToken = { claims: { iss: "accounts.google.com" } };
    const userId = await (await signedInBrowser(google, staff())).userId();
    expect(await getAccessToken(userId, "google", { scopes: ["email", "profile"] })).toMatchObject({ ok: true });
  });

  test("a grant that an administrator blocked is mended by a second trip that asks for consent", async () => {
    const google = await useBuiltIn("google");
    const person = staff();
    const userId = await (await signedInBrowser(google, person)).userId();
    google.next("refresh", { status: 400, body: { error: "admin_policy_enforced" } });
    await expireTokens(google, userId);
    expect(await getAccessToken(userId, "google")).toMatchObject({ error: "reconnect_required" });

    const browser = new TestBrowser();
    expect((await browser.through(google, person)).url.searchParams.get("prompt")).toBe("consent");
    await browser.approve(google, person);
    await expireTokens(google, userId);
    expect(await getAccessToken(userId, "google")).toMatchObject({ ok: true });
  });

  test("a limit to domains goes by hd, and those admitted join while registration is closed", async () => {
    useConfig({ openRegistration: false });
    const google = await useBuiltIn("google", {}, { ALLOWED_DOMAINS: "Example.com" });
    expect((await signIn(google, makePerson())).query.error).toBe("not_admitted");
    expect((await signIn(google, staff({ hd: "notexample.com" }))).query.error).toBe("not_admitted");
    expect(await (await signedInBrowser(google, staff())).session()).toMatchObject({ provider: "google" });
  });

  test("with no limit, nobody joins while registration is closed", async () => {
    useConfig({ openRegistration: false });
    expect((await signIn(await useBuiltIn("google"), staff())).query.error).toBe("registration_closed");
  });
});

describe("GitHub", () => {
  test("only a verified primary address is vouched for", async () => {
    const github = await useBuiltIn("github");
    const emails = (verified) => [
      { email: "other@example.com", primary: false, verified: true },
      { email: `primary.${verified}@example.com`, primary: true, verified },
    ];
    const browser = await signedInBrowser(github, makePerson({ emails: emails(true) }));
    expect((await browser.session()).user.email).toBe("primary.true@example.com");
    expect(await asksForCode(github, { emails: emails(false) })).toBe(true);
    expect(await asksForCode(github, { emails: [], public_email: "public@example.com" })).toBe(true);
  });

  test("the callback may have its iss or none, but no other", async () => {
    const github = await useBuiltIn("github", { callbackIss: false });
    await signedInBrowser(github);
    github.options.callbackIss = "https://github.com";
    expect((await signIn(github)).query.error).toBe("provider_error");
  });

  test("a token that does not expire is never refreshed", async () => {
    const github = await useBuiltIn("github", { expiring: false });
    const userId = await (await signedInBrowser(github)).userId();
    expect(await getAccessToken(userId, "github")).toMatchObject({ ok: true, expiresAt: null });
  });

  test("a limit to organizations finds a member on a later page, and refuses the invited", async () => {
    useConfig({
      openRegistration: false,
      roles: [{ claim: "urn:github:organizations", value: "Acme", role: "Staff" }],
    });
    const github = await useBuiltIn("github", {}, { ALLOWED_ORGANIZATIONS: "acme" });
    const others = Array.from({ length: 120 }, (_, index) => `other-${index}`);
    const member = makePerson({ groups: [...others, "Acme"] });
    expect((await (await signedInBrowser(github, member)).session()).user.roles).toContain("Staff");

    expect((await signIn(github, makePerson({ invitations: ["Acme"] }))).query.error).toBe("not_admitted");
    expect((await signIn(github, { ...member, groups: others })).query.error).toBe("not_admitted");
    github.next("memberships", { status: 503 });
    expect((await signIn(github, member)).query.error).toBe("provider_unavailable");
  });

  test("tokens from the refresh before a revocation are kept if the revocation then fails", async () => {
    const github = await useBuiltIn("github");
    const { access_token: accessToken, refresh_token: refreshToken } = await github.mintTokens();
    github.expireAccessTokens();
    github.next("revoke", {});
    github.next("revoke", { status: 502 });
    const grant = { accessToken, refreshToken, subject: "1", keep: async (tokens) => Object.assign(grant, tokens) };

    await expect(requestRevocation(findProvider("github"), grant)).rejects.toThrow("502");
    expect(github.hasGrant()).toBe(true);
    await requestRevocation(findProvider("github"), grant);
    expect(github.hasGrant()).toBe(false);
  });
});

describe("Facebook", () => {
  async function join(facebook, person, email) {
    const browser = new TestBrowser();
    await browser.through(facebook, person);
    await browser.submit({ name: "Tova Brandt", email });
    await browser.submit({ code: await inbox.nextCode(email) });
    return browser;
  }

  test("two people with no address each give and prove one, and become two users", async () => {
    const facebook = await useBuiltIn("facebook");
    const first = await join(facebook, { sub: "5550142", name: "Tova Brandt" }, "tova@example.com");
    const second = await join(facebook, { sub: "5550143", name: "Tova Brandt" }, "tova.b@example.com");
    expect((await first.session()).user.email).toBe("tova@example.com");
    expect(await second.userId()).not.toBe(await first.userId());
  });

  test("the token is traded for a long one, or kept if that fails, and has only the scopes granted", async () => {
    const grantScopes = (asked) => asked.filter((scope) => scope !== "user_location");
    const facebook = await useBuiltIn("facebook", { grantScopes }, { SCOPE: "user_location" });
    const person = makePerson();
    const userId = await (await join(facebook, person, person.email)).userId();
    const daysLeft = async () => ((await getAccessToken(userId, "facebook")).expiresAt - Date.now()) / 86_400_000;
    expect(await daysLeft()).toBeCloseTo(60, 1);
    expect((await getAccessToken(userId, "facebook")).scopes).toEqual(["public_profile", "email"]);

    facebook.next("exchange", facebookError(2, "Service temporarily unavailable"));
    await signedInBrowser(facebook, person);
    expect(await daysLeft()).toBeLessThan(1);
  });

  test("of Graph's 400s, only its word for a dead token asks for a reconnect", async () => {
    const facebook = await useBuiltIn("facebook");
    const person = makePerson();
    const userId = await (await join(facebook, person, person.email)).userId();
    const call = () => providerFetch(userId, "facebook", "https://graph.facebook.com/v24.0/me");
    for (const _ of ["the call", "the check"]) facebook.next("userinfo", facebookError(4, "Too many calls."));
    expect(await call()).toMatchObject({ ok: true, response: { status: 400 } });
    facebook.revoke(person);
    expect(await call()).toEqual({ ok: false, error: "reconnect_required" });
  });

  test("a claim setting asks Graph for its field", async () => {
    const facebook = await useBuiltIn("facebook", {}, { CLAIMS: "location=location.name,kind=$response.token_type" });
    const person = makePerson({ userinfo: { location: { name: "Lund" } } });
    const { claims } = await (await join(facebook, person, person.email)).session();
    expect(claims["urn:facebook:location"]).toBe("Lund");
    expect(facebook.requests("userinfo")[0].query.fields).not.toContain("response");
  });
});

describe("LinkedIn", () => {
  test("it gets no PKCE and no nonce, but state is checked, and other providers keep both", async () => {
    const linkedin = await useBuiltIn("linkedin");
    const browser = new TestBrowser();
    const asked = async ({ id }) => Object.keys((await browser.post("/sign-in/start", { provider: id })).query);
    expect(await asked(await useStandIn())).toEqual(expect.arrayContaining(["state", "nonce", "code_challenge"]));
    expect((await asked(linkedin)).filter((name) => /state|nonce|challenge/.test(name))).toEqual(["state"]);

    browser.at.url.searchParams.set("state", "another");
    expect((await browser.approve(linkedin)).query.error).toBe("expired");
  });
});

describe("Apple", () => {
  test("a flag sent as a string is a boolean, also in an ID token from a mobile app", async () => {
    const apple = await useBuiltIn("apple");
    const person = makePerson();
    const browser = await signedInBrowser(apple, person);
    const idToken = await apple.mintIdToken(person, { claims: { is_private_email: "false" } });
    const body = JSON.stringify({ provider: "apple", idToken });
    expect((await new TestBrowser().fetch("/api/v1/token", { method: "POST", body })).status).toBe(200);
    expect((await browser.session()).claims["urn:apple:is_private_email"]).toBe(false);
  });

  test("given the key, a secret is signed for each request, and the key is never sent", async () => {
    const apple = new AppleStandIn({ allowLoopback: true });
    const { privateKey, teamId, keyId } = apple.key;
    const SECRET = privateKey.replaceAll("\n", "\\n");
    await useRerouted(apple, { SECRET, TEAM: teamId, KID: keyId, CLIENT_AUTH: "post" });
    const userId = await (await signedInBrowser(apple)).userId();
    await expireTokens(apple, userId);
    expect(await getAccessToken(userId, "apple")).toMatchObject({ ok: true });
    await finishBackgroundWork();
    expect(
      apple
        .requests()
        .map(({ body }) => body)
        .join(),
    ).not.toContain("PRIVATE");
  });

  test.each([
    ['{"email":"chosen@example.com"}', undefined],
    ['{"name":{"firstName":"Ada","lastName":7},"email":"chosen@example.com","sub":"1"}', "Ada"],
    ["not JSON", undefined],
  ])("the unsigned user field %s gives nothing but a name", async (user, name) => {
    const apple = await useBuiltIn("apple");
    const browser = new TestBrowser();
    const { url, form } = await apple.visit((await browser.post("/sign-in/start", { provider: "apple" })).url);
    await browser.post(url, { ...Object.fromEntries(form), user }, { origin: "https://appleid.apple.com" });
    await browser.submit({ name: "Typed" });

    const session = await browser.session();
    expect(session.claims["urn:apple:name"]).toBe(name);
    expect(session.user.email).toBe(apple.person.email);
    expect(await db().account.count({ where: { providerAccountId: apple.person.sub } })).toBe(1);
  });
});

test.each(["apple", "discord", "gitlab", "linkedin"])("%s does not vouch for an unverified address", async (id) => {
  expect(await asksForCode(await useBuiltIn(id), { email_verified: false })).toBe(true);
});

test("GitLab's refresh repeats the redirect URI", async () => {
  const gitlab = await useBuiltIn("gitlab");
  const userId = await (await signedInBrowser(gitlab)).userId();
  await expireTokens(gitlab, userId);
  await getAccessToken(userId, "gitlab");
  expect(gitlab.requests("refresh")[0].form.redirect_uri).toBe("http://localhost:3000/api/auth/callback/gitlab");
});

test.each([
  ["linkedin", "invalid_request", 'A required parameter "refresh_token" is missing', "provider_unavailable"],
  ["linkedin", "invalid_grant", "", "reconnect_required"],
  ["github", "incorrect_client_credentials", "", "provider_unavailable"],
  ["microsoft", "interaction_required", "", "reconnect_required"],
  ["gitea", "unauthorized_client", "token was already used", "reconnect_required"],
  ["gitea", "unauthorized_client", "invalid client secret", "provider_unavailable"],
])("a refresh that %s answers with %s (%s) ends as %s", async (id, error, error_description, outcome) => {
  const standIn = await (id === "gitea" ? useStandIn(id) : useBuiltIn(id, { refresh: "static" }));
  const userId = await (await signedInBrowser(standIn)).userId();
  standIn.next("refresh", { status: 400, body: { error, error_description } });
  await expireTokens(standIn, userId);
  expect(await getAccessToken(userId, id)).toEqual({ ok: false, error: outcome });
});

test.each([
  [{ body: { active: false } }, "reconnect_required"],
  [{ body: { active: true } }, "provider_unavailable"],
  [{ status: 401 }, "provider_unavailable"],
])("after a refresh is refused with an empty 400, introspection's %j gives %s", async (answer, error) => {
  const acme = await useStandIn();
  acme.route("introspect", "POST", "/introspect", () => answer);
  acme.always("discovery", { patch: { introspection_endpoint: `${acme.url}/introspect` } });
  const userId = await (await signedInBrowser(acme)).userId();
  acme.next("refresh", { status: 400 });
  await expireTokens(acme, userId);
  expect(await getAccessToken(userId, "acme")).toEqual({ ok: false, error });
});
