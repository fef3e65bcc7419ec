// Auth.js's `signIn`, `signOut` and `unstable_update`, for server actions and route handlers.
import { CredentialsSignin } from "@auth/core/errors";
import { parseSetCookie } from "cookie";
import { cookies, headers } from "next/headers";
import { redirect } from "next/navigation";
import { isSameOrigin } from "@/lib/http/form-route";
import { pageVisit } from "@/lib/http/page-visit";
import { absoluteUrl, safeReturnTo } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { settings } from "@/lib/platform/config/settings";
import { updateSession } from "@/lib/sessions/callbacks/update";
import { signOutWithProvider } from "@/lib/sessions/provider-sign-out";
import { forBrowser, type Session } from "@/lib/sessions/shape";
import { isPasswordId, startSignIn } from "./sign-in";

export type RedirectOptions<Redirect extends boolean = boolean> = {
  /** A path, or a URL on one of AUTH_ALLOWED_ORIGINS. The default is the page that the request came from. */
  redirectTo?: string;
  redirect?: Redirect;
};

export type SignInOptions<Redirect extends boolean> = FormData | (RedirectOptions<Redirect> & Record<string, unknown>);
export type AuthorizationParams = ConstructorParameters<typeof URLSearchParams>[0];

/** With no `redirect: false`, it throws Next.js's redirect, and so never returns. */
export type Returned<Redirect extends boolean, Result> = Promise<Redirect extends false ? Result : never>;

export async function signIn(provider?: string, given: SignInOptions<boolean> = {}, params?: AuthorizationParams) {
  const options = given instanceof FormData ? Object.fromEntries(given) : given;
  const redirectTo = await targetOf(options.redirectTo);
  const call = { provider, redirectTo, options, params: new URLSearchParams(params) };
  const { url, error } = await inVisit((visit) => startSignIn(call, visit));
  if (error && isPasswordId(provider ?? "")) throw Object.assign(new CredentialsSignin(error), { code: error });
  return options.redirect === false ? url : redirect(url);
}

export async function signOut(options: RedirectOptions = {}) {
  const returnTo = safeReturnTo(await targetOf(options.redirectTo));
  const url = absoluteUrl((await inVisit((visit) => signOutWithProvider(visit, returnTo))) ?? returnTo);
  return options.redirect === false ? { redirect: url } : redirect(url);
}

/** An action often returns this to the browser, so it has no server-only claims. */
export async function update(data: unknown): Promise<Session | null> {
  const session = await inVisit((visit) => updateSession(visit.cookie("session"), data));
  return session && forBrowser(session);
}

async function targetOf(redirectTo: unknown): Promise<string | undefined> {
  return redirectTo ? String(redirectTo) : ((await headers()).get("referer") ?? undefined);
}

/** Checks the origin, which Next.js does not do for a route handler, and sends the visit's cookies. */
async function inVisit<Result>(run: (visit: Visit) => Promise<Result>): Promise<Result> {
  const sent = await headers();
  const origin = sent.get("origin");
  if (origin && !isSameOrigin({ headers: sent })) {
    throw new Error(`The request came from ${origin}, but AUTH_URL is ${settings().AUTH_URL}.`);
  }
  const jar = await cookies();
  const visit = await pageVisit();
  const result = await run(visit);
  for (const header of visit.newCookies) {
    const { value = "", ...cookie } = parseSetCookie(header);
    jar.set({ ...cookie, value });
  }
  return result;
}
