import * as oidc from "openid-client";
import { onTestFinished } from "vitest";
import { MOST_UNUSED_CLIENTS } from "@/lib/features/oauth-server/anonymous";
import { absoluteUrl, appUrl } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import type { Landing, TestBrowser } from "@/lib/testing/browser-session";
import { dispatch } from "@/lib/testing/routes";

export const REDIRECT_URI = "https://client.example/callback";

/** A program's `fetch` to the app in this process. It has no cookies. */
export async function appFetch(url: string | URL, init?: RequestInit): Promise<Response> {
  return (await dispatch(new Request(absoluteUrl(String(url)), init))) ?? new Response(null);
}

export const register = (metadata: object, headers = {}) =>
  appFetch("/api/oauth/register", { method: "POST", headers, body: JSON.stringify(metadata) });

/** openid-client, set up from the app's metadata. */
export function discover(clientId: string, secret?: string): Promise<oidc.Configuration> {
  return oidc.discovery(new URL(appUrl()), clientId, secret, undefined, {
    [oidc.customFetch]: appFetch as oidc.CustomFetch,
    execute: [oidc.allowInsecureRequests, oidc.enableNonRepudiationChecks],
  });
}

/** A client that has registered itself. It is public, unless `metadata` says otherwise. */
export async function registeredClient(metadata = {}): Promise<oidc.Configuration> {
  const usual = { client_name: "Quill", redirect_uris: [REDIRECT_URI], token_endpoint_auth_method: "none" };
  const response = await register({ ...usual, ...metadata });
  if (!response.ok) throw new Error(await response.text());
  const { client_id, client_secret } = await response.json();
  return discover(client_id, client_secret);
}

/** Opens the client's authorization URL, and stops at the first page or back at the client. */
export async function ask(browser: TestBrowser, client: oidc.Configuration, params: Record<string, string> = {}) {
  const verifier = oidc.randomPKCECodeVerifier();
  const url = oidc.buildAuthorizationUrl(client, {
    redirect_uri: REDIRECT_URI,
    scope: "openid profile email",
    resource: absoluteUrl("/api"),
    code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
    code_challenge_method: "S256",
    ...params,
  });
  const landing = await browser.get(url);
  const redeem = (more?: Record<string, string>, from = browser.at) =>
    oidc.authorizationCodeGrant(client, from.url, { pkceCodeVerifier: verifier }, more);
  return { ...landing, verifier, redeem };
}

/** Presses a button on the consent page. */
export const answer = (browser: TestBrowser, choice = "allow", at: Landing = browser.at) =>
  browser.post("/oauth/consent/answer", { request: at.query.request, answer: choice });

/** The whole code flow, for the user who is signed in. */
export async function tokensFor(browser: TestBrowser, client: oidc.Configuration, params?: Record<string, string>) {
  const { page, redeem } = await ask(browser, client, params);
  if (page === "/oauth/consent") await answer(browser);
  return redeem();
}

/** Lets time pass for the refresh tokens that have been used. */
export async function ageUsedTokens(seconds: number): Promise<void> {
  await db().$executeRaw`
    UPDATE ${table("OAuthRecord")} SET "consumedAt" = "consumedAt" - ${seconds}::int * interval '1 second'`;
}

/** Until the test ends, the table is as a flood of registrations leaves it. */
export async function fillClients(): Promise<void> {
  const row = () => ({ id: crypto.randomUUID(), kind: "registered", name: "Flood", metadata: {} });
  await db().oAuthClient.createMany({ data: Array.from({ length: MOST_UNUSED_CLIENTS }, row) });
  onTestFinished(async () => void (await db().oAuthClient.deleteMany({ where: { name: "Flood" } })));
}
