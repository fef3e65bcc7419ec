import { NextRequest } from "next/server";
import { beforeEach, expect, test } from "vitest";
import { auth, handlers } from "@/lib/auth";
import { makePerson } from "@/lib/dev/stand-ins/generic";
import { absoluteUrl } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator } from "@/lib/testing/factors";
import { useConfig, useStandIn } from "@/lib/testing/world";
import { createPasswordUser, PASSWORD } from "@/tools/testing/passwords";

let acme, browser;
beforeEach(async () => {
  acme = await useStandIn("acme");
  browser = new TestBrowser();
});

/** Posts as next-auth/react does, and gives the URL that it would go to. */
async function call(action, form = {}, headers = {}) {
  const { response } = await browser.post(`/api/auth/${action}`, form, { "x-auth-return-redirect": "1", ...headers });
  return new URL((await response.json()).url);
}
const queryOf = (url) => Object.fromEntries(url.searchParams);
const list = async () => (await browser.fetch("/api/auth/providers")).json();
const requestOf = async ({ jar }, path) =>
  new NextRequest(absoluteUrl(path), { headers: { cookie: await jar.getCookieString(absoluteUrl(path)) } });

test("the providers are listed in Auth.js's shape, and passwords only while they are on", async () => {
  expect(await list()).toMatchObject({
    acme: { id: "acme", name: "Acme", type: "oidc", callbackUrl: absoluteUrl("/api/auth/callback/acme") },
    credentials: { type: "credentials" },
    password: { type: "credentials" },
  });
  useConfig({ passwords: false });
  expect(await list()).not.toHaveProperty("credentials");
  expect(queryOf(await call("callback/credentials", { email: "a", password: "b" })).code).toBe("passwords_off");
});

test("a sign-in goes through the pipeline, and never links to whoever is signed in", async () => {
  const person = makePerson();
  const known = await (await signedInBrowser(acme, person)).userId();
  browser = await signInAs();
  const first = await browser.userId();
  const through = async (as) =>
    browser.approve(acme, as, { url: await call("signin/acme", { callbackUrl: "/profile" }) });

  expect((await through(makePerson())).page).toBe("/sign-in/welcome");
  expect((await through(person)).page).toBe("/profile");
  expect(await browser.userId()).toBe(known);
  expect(await db().account.count({ where: { userId: first } })).toBe(0);
});

test("only login_hint, prompt and the owner's list reach the provider", async () => {
  const odd = {
    state: "s",
    nonce: "n",
    redirect_uri: "https://elsewhere.example",
    client_id: "c",
    response_type: "token",
  };
  const query = new URLSearchParams({
    ...odd,
    login_hint: "a+b@example.com",
    prompt: "login",
    ui_locales: "de",
    scope: "mail",
  });
  const plain = queryOf(await call(`signin/acme?${query}`));
  expect(plain).toMatchObject({ login_hint: "a+b@example.com", prompt: "login" });
  expect(plain).not.toHaveProperty("ui_locales");
  expect(plain.scope.split(" ")).not.toContain("mail");

  useConfig({ signInParams: ["ui_locales", "scope", ...Object.keys(odd)] });
  const listed = queryOf(await call(`signin/acme?${query}`));
  expect(listed).toMatchObject({ ui_locales: "de", scope: `${plain.scope} mail` });
  for (const [name, value] of Object.entries(odd)) expect(listed[name]).not.toBe(value);
  expect(queryOf(await call(`signin/acme?login_hint=${"x".repeat(1_001)}`)).code).toBe("too_large");
});

test.each(["credentials", "password"])("a password signs in as %s, and a wrong one is explained", async (id) => {
  const user = await createPasswordUser();
  const refused = await call(`callback/${id}`, { email: user.email, password: "wrong", callbackUrl: "/profile" });
  expect(queryOf(refused)).toMatchObject({ error: "CredentialsSignin", code: "wrong_password" });
  expect(await browser.get(refused)).toMatchObject({
    page: "/sign-in",
    query: { error: "wrong_password", returnTo: "/profile" },
  });
  expect(await browser.session()).toBeNull();

  const form = { email: user.email, password: PASSWORD, callbackUrl: "https://elsewhere.example" };
  expect((await call(`callback/${id}`, form)).href).toBe(absoluteUrl("/"));
  await call(`callback/${id}`, { ...form, remember: "false" });
  expect(await browser.userId()).toBe(user.id);
  expect(await db().session.findMany({ where: { userId: user.id } })).toMatchObject([{ persistent: false }]);
});

test("a password does not skip the second factor", async () => {
  const { id, email } = await createPasswordUser();
  await giveAuthenticator(id);
  expect((await call("callback/credentials", { email, password: PASSWORD })).pathname).toBe("/sign-in/second-factor");
  expect(await browser.session()).toBeNull();
});

test("a sign-out holds for a copy of the cookie, and can be sent twice", async () => {
  browser = await signInAs();
  const copy = await browser.copy();
  expect((await browser.get("/api/auth/signout")).page).toBe("/sign-out");
  expect(await browser.session()).not.toBeNull();
  expect((await call("signout", { callbackUrl: "/profile" })).pathname).toBe("/profile");
  expect(await copy.session()).toBeNull();
  expect((await browser.post("/api/auth/signout")).page).toBe("/");
});

test("a POST from another origin is refused, whatever its csrfToken", async () => {
  browser = await signInAs();
  const userId = await browser.userId();
  const { csrfToken } = await (await browser.fetch("/api/auth/csrf")).json();
  const form = { csrfToken, email: (await createPasswordUser()).email, password: PASSWORD };
  for (const action of ["signout", "signin/acme", "callback/credentials"]) {
    expect(queryOf(await call(action, form, { origin: "https://elsewhere.example" })).code).toBe("cross_origin");
    expect(browser.at.response.status).toBe(403);
  }
  expect(await browser.userId()).toBe(userId);
});

test("handlers also serve the session, and refuse an unknown action", async () => {
  browser = await signInAs();
  const session = await (await handlers.GET(await requestOf(browser, "/api/auth/session"))).json();
  expect(session.user.id).toBe(await browser.userId());
  expect((await browser.fetch("/api/auth/nothing/here")).status).toBe(400);
});

test("auth wraps a route handler or proxy.ts, and sets request.auth", async () => {
  browser = await signInAs();
  const GET = auth((request, context) => Response.json([request.auth?.user.id ?? null, context]));
  expect(await (await GET(await requestOf(browser, "/"), "context")).json()).toEqual([
    await browser.userId(),
    "context",
  ]);
  const stranger = await requestOf(new TestBrowser(), "/");
  expect(await (await GET(stranger, "context")).json()).toEqual([null, "context"]);
  for (const proxy of [auth(() => {}), auth]) {
    expect((await proxy(stranger, {})).headers.get("x-middleware-next")).toBe("1");
  }
});
