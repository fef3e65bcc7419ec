import { NextRequest, NextResponse } from "next/server";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { auth } from "@/lib/auth";
import { absoluteUrl } from "@/lib/http/urls";
import { settingsProblems } from "@/lib/providers/check-settings";
import { signInAs } from "@/lib/testing/browser-session";
import { useConfig } from "@/lib/testing/world";

beforeEach(() => {
  vi.stubEnv("LANYARD_STRICT", "1");
  onTestFinished(() => vi.stubEnv("LANYARD_STRICT", undefined));
});

async function open(path, { browser, proxy = auth } = {}) {
  const headers = { cookie: (await browser?.jar.getCookieString(absoluteUrl("/"))) ?? "" };
  return proxy(new NextRequest(absoluteUrl(path), { headers }), {});
}

function expectServed({ headers }) {
  expect(headers.get("x-middleware-next")).toBe("1");
  expect(headers.get("content-security-policy")).toContain("script-src 'nonce-");
  expect(headers.get("x-middleware-request-content-security-policy")).toBe(headers.get("content-security-policy"));
}

test.each([
  ["false", ({ auth }) => Boolean(auth)],
  ["no answer", ({ auth }) => auth?.user.roles.includes("Visitor")],
  ["a redirect", ({ auth }) => Boolean(auth) || Response.redirect(absoluteUrl("/sign-in?returnTo=%2Fdesk%3Ftab%3D2"))],
])("with auth as the proxy, %s from authorized sends a stranger to sign in, where they can", async (_, authorized) => {
  useConfig({ callbacks: { authorized } });
  expect((await open("/desk?tab=2")).headers.get("location")).toBe(absoluteUrl("/sign-in?returnTo=%2Fdesk%3Ftab%3D2"));
  expect((await open("/sign-in-stats")).headers.has("location")).toBe(true);
  for (const path of ["/sign-in", "/sign-in/welcome", "/sign-up", "/forgot-password", "/api/auth/callback/acme"]) {
    expectServed(await open(path));
  }
  expectServed(await open("/desk", { browser: await signInAs() }));
});

test("as in Auth.js, its response goes before a wrapped handler, and its false does not", async () => {
  const proxy = auth(() => new Response("handler"));
  for (const [verdict, text] of [
    [new Response("callback"), "callback"],
    [false, "handler"],
  ]) {
    useConfig({ callbacks: { authorized: () => verdict } });
    expect(await (await open("/desk", { proxy })).text()).toBe(text);
  }
});

test("a proxy that lets the request go on sends the policy, and keeps its own headers", async () => {
  for (const proxy of [auth, auth(() => {})]) expectServed(await open("/desk", { proxy }));
  const proxy = auth(() => {
    const response = NextResponse.next({ request: { headers: new Headers({ "x-team": "pilots" }) } });
    response.cookies.set("seen", "1").set("theme", "dark");
    return response;
  });
  const response = await open("/desk", { proxy });
  expectServed(response);
  expect(response.headers.getSetCookie()).toHaveLength(2);
  expect(response.headers.get("x-middleware-override-headers").split(",")).toEqual(
    expect.arrayContaining(["x-team", "content-security-policy"]),
  );
});

test("in an app without strictSite, it turns strangers away and adds no policy", async () => {
  vi.stubEnv("LANYARD_STRICT", "");
  useConfig({ callbacks: { authorized: ({ request }) => request.nextUrl.pathname !== "/desk" } });
  expect((await open("/desk")).status).toBe(307);
  for (const path of ["/pricing", "/sign-in"]) {
    expect([...(await open(path)).headers.keys()]).toEqual(["x-middleware-next"]);
  }
});

test("a callback of Auth.js's that would never run stops the start, and says what to write", () => {
  useConfig({ callbacks: { signIn: () => false } });
  expect(settingsProblems()).toEqual([expect.stringContaining("Use hooks.admit")]);
});
