import { notFound, redirect } from "next/navigation";
import type { NextRequest } from "next/server";
import { cache } from "react";
import { findRequestsWith } from "@/lib/http/current-request";
import { nextRequest } from "@/lib/http/next-request";
import { absoluteUrl } from "@/lib/http/urls";
import { startAtFirstUse } from "@/lib/next/first-use";
import { type FeatureName, isFeatureOn } from "@/lib/platform/features";
import { currentPath, getSignedIn, type PageNeeds, requireSignedIn } from "@/lib/sessions/page-guard";
import { buildSession } from "@/lib/sessions/read";
import type { Session } from "@/lib/sessions/shape";
import type { AuthorizationParams, RedirectOptions, Returned, SignInOptions } from "@/lib/sign-in/authjs/actions";
import { type AuthHandler, withAuth } from "@/lib/sign-in/authjs/with-auth";
import type { TokenOptions } from "@/lib/tokens/access-token";
import { type RequiredToken, tokenOrConnectUrl } from "@/lib/tokens/connect";

export type { Caller } from "@/lib/api/caller";
export { requireCaller } from "@/lib/api/require-caller";
export * from "@/lib/features/organizations/functions";
export * from "@/lib/features/organizations/guards";
export { formRoute } from "@/lib/http/form-route";
export { type PageProps, readQuery } from "@/lib/http/page-visit";
export { noticeUrl, refusalUrl, refuse } from "@/lib/http/refusal";
export { route } from "@/lib/http/route";
export { safeReturnTo } from "@/lib/http/urls";
export type { ClaimName, Claims, Role } from "@/lib/platform/config/declared";
export { db } from "@/lib/platform/db/client";
export { featureRoute, isFeatureOn } from "@/lib/platform/features";
export { setClaim } from "@/lib/sessions/claims/app-claims";
export { claimList, freshClaims, hasClaim } from "@/lib/sessions/claims/claims";
export { currentPath, getSignedIn, requireSignedIn } from "@/lib/sessions/page-guard";
export { forBrowser, type Session } from "@/lib/sessions/shape";
export { sessionForm, signedInForm } from "@/lib/sessions/signed-in-form";
export { getAccessToken } from "@/lib/tokens/access-token";
export { providerFetch } from "@/lib/tokens/provider-fetch";

findRequestsWith(nextRequest);

const build = cache(buildSession);

/** The visitor's session, or null. It throws if the database is down, which is not the same as being signed out. */
export async function getSession(): Promise<Session | null> {
  const signedIn = await getSignedIn();
  return signedIn && build(signedIn);
}

/** Auth.js's name for `getSession()`. Around a route handler or the function of proxy.ts, it sets `request.auth`. */
export function auth(): Promise<Session | null>;
// biome-ignore lint/suspicious/noExplicitAny: Next.js gives each route, and proxy.ts, a context of its own.
export function auth<Context = any>(handler: AuthHandler<Context>): ReturnType<typeof withAuth<Context>>;
export function auth(request: NextRequest, event: unknown): Promise<Response>;
export function auth(first?: AuthHandler<unknown> | NextRequest, event?: unknown) {
  if (typeof first === "function") return withAuth(first);
  return first instanceof Request ? withAuth()(first, event) : getSession();
}

// These are loaded on first use, so a page that only reads the session loads none of the code that signs in.
const actions = () => import("@/lib/sign-in/authjs/actions");

async function handle(request: Request) {
  await startAtFirstUse();
  return (await import("@/lib/sign-in/authjs/handlers")).handle(request);
}

export const handlers = { GET: handle, POST: handle };

/** Signs in with a provider, or with `credentials`. A refused password throws Auth.js's `CredentialsSignin`. */
export async function signIn<Redirect extends boolean = true>(
  provider?: string,
  options?: SignInOptions<Redirect>,
  authorizationParams?: AuthorizationParams,
): Returned<Redirect, string> {
  return (await actions()).signIn(provider, options, authorizationParams) as Returned<Redirect, string>;
}

export async function signOut<Redirect extends boolean = true>(
  options?: RedirectOptions<Redirect>,
): Returned<Redirect, { redirect: string }> {
  return (await actions()).signOut(options) as Returned<Redirect, { redirect: string }>;
}

/** Gives `data` to your `jwt` callback as `session`, and stores the keys that the callback adds. */
export async function unstable_update(data: object): Promise<Session | null> {
  return (await actions()).update(data);
}

/** Sends a stranger to sign in and back, and answers 403 if the role or the claim is missing. A stale one is renewed. */
export async function requireSession(needs: PageNeeds = {}): Promise<Session> {
  return (await build(await requireSignedIn(needs))) as Session;
}

/** The visitor's token. One who must first link, reconnect or allow a scope is sent through the provider and back. */
export async function requireAccessToken(provider: string, options: TokenOptions = {}): Promise<RequiredToken> {
  const token = await tokenOrConnectUrl(
    await requireSignedIn({ inPerson: true }),
    provider,
    options,
    await currentPath(),
  );
  return typeof token === "string" ? redirect(absoluteUrl(token)) : token;
}

/** The first line of a feature's page or server action, which then answers 404 while the feature is off. */
export function requireFeature(name: FeatureName): void {
  if (!isFeatureOn(name)) notFound();
}
