import { expect, test } from "vitest";
import { parseSettings } from "@/lib/platform/config/settings";
import { db } from "@/lib/platform/db/client";
import { redirectUri } from "@/lib/providers/oauth/authorization";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useSettings, useStandIn } from "@/lib/testing/world";
import { useBuiltIn } from "@/tools/testing/built-in";

const staging = "https://staging.example.com";
const preview = "https://pr-12.preview.example.com";

/** Starts a sign-in at `origin`, and returns staging's answer to the provider's callback. */
async function useStaging(origin: string, AUTH_PREVIEW_ORIGINS = "https://pr-*.preview.example.com") {
  const standIn = await useStandIn();
  useSettings({ AUTH_URL: origin, AUTH_REDIRECT_PROXY_URL: `${staging}/api/auth` });
  const browser = new TestBrowser();
  const atProvider = await browser.post("/sign-in/start", { provider: standIn.id });
  expect(atProvider.query.redirect_uri).toBe(`${staging}/api/auth/callback/acme`);
  // Which `lanyard doctor` prints, and GitLab wants again in a refresh.
  expect(redirectUri("acme")).toBe(atProvider.query.redirect_uri);
  const { url } = await standIn.visit(atProvider.url.href);

  useSettings({ AUTH_URL: staging, AUTH_PREVIEW_ORIGINS });
  return { browser, response: await browser.fetch(url) };
}

test("a preview's sign-in passes through staging's callback and ends on the preview", async () => {
  const { browser, response } = await useStaging(preview);
  expect(response.headers.getSetCookie()).toEqual([]);

  useSettings({ AUTH_URL: preview, AUTH_PREVIEW_ORIGINS: "" });
  const { url } = await browser.get(String(response.headers.get("location")));
  expect(url.origin + url.pathname).toBe(`${preview}/sign-in/welcome`);
});

test("the state of a preview with the longest name is short enough for X", async () => {
  const x = await useBuiltIn("x");
  useSettings({ AUTH_URL: `https://${"a".repeat(63)}.preview.example.com`, AUTH_REDIRECT_PROXY_URL: staging });
  const { url } = await x.visit((await new TestBrowser().post("/sign-in/start", { provider: "x" })).url);
  expect([...new URL(url).searchParams.keys()]).toEqual(["code", "state"]);
});

test("staging signs in by itself with the settings that its previews have", async () => {
  const { response } = await useStaging(staging);
  expect(response.headers.get("location")).toContain(`${staging}/sign-in/welcome`);
});

test.each([
  ["https://other.example.com", undefined],
  ["https://pr-1.other.preview.example.com", undefined],
  ["https://pr-1.preview.example.com.example.org", undefined],
  ["https://pr-1.preview.example.com:8443", undefined],
  [preview, ""],
])("staging forwards nothing to %s, which is not allowed", async (origin, allowed) => {
  await db().attempt.deleteMany();
  const { response } = await useStaging(origin, allowed);
  expect(response.status).toBe(400);
  expect(response.headers.get("location")).toBeNull();
  expect(await db().attempt.count({ where: { stateHash: { not: null } } })).toBe(1);
});

test.each(["https://*", "https://*.com", "https://*.vercel.app", "https://a.*.example.com"])(
  "%s is too wide a pattern",
  (AUTH_PREVIEW_ORIGINS) => {
    useSettings({ AUTH_PREVIEW_ORIGINS });
    expect(parseSettings().problems).toEqual([expect.stringContaining("AUTH_PREVIEW_ORIGINS may have one *")]);
  },
);
