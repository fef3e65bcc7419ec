// What Auth.js's `signIn()` does, whether next-auth/react or the server calls it.
import * as z from "zod";
import { storableText } from "@/lib/http/json";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { refuse } from "@/lib/http/refusal";
import { absoluteUrl, signInReturnTo, withReturnTo } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { config } from "@/lib/platform/config/config";
import { splitScopes } from "@/lib/providers/oauth/token-endpoint";
import { findProvider } from "@/lib/providers/registry";
import { refusedUrl } from "@/lib/sign-in/advance";
import { submitPassword, submitProvider } from "@/lib/sign-in/sign-in-form";

/** The ids under which `signIn()` takes a password. */
export const PASSWORD_IDS = ["credentials", "password"];

export const isPasswordId = (id: string) => PASSWORD_IDS.includes(id) && !findProvider(id);

const ALWAYS_ALLOWED = ["login_hint", "prompt"];
/** These bind the provider's answer to this app and this attempt, so not even `signInParams` lets a caller set them. */
const NEVER_ALLOWED = /^(state|nonce|client_.*|redirect_uri|response_(type|mode)|code_challenge.*|request(_uri)?)$/;
const MAX_PARAM_LENGTH = 1_000;

const text = z.string().transform(storableText).optional().catch(undefined);

const options = z.object({
  email: text,
  username: text,
  password: text,
  // Auth.js's cookie outlives the browser, so this one does too unless the caller says otherwise.
  remember: z.stringbool().or(z.boolean()).catch(true),
});

export type SignInCall = { provider?: string; redirectTo?: string; options: object; params: URLSearchParams };

/** Where the visitor goes next. With `error`, that is the page that explains it. */
export type SignInResult = { url: string; error?: string };

/** It always starts a sign-in, so it never links an account to whoever is signed in. */
export async function startSignIn(call: SignInCall, visit: Visit): Promise<SignInResult> {
  const returnTo = signInReturnTo(call.redirectTo);
  const next = await submit(call, returnTo, visit);
  const url = new URL(absoluteUrl(next));
  const isRefused = next !== returnTo && url.href.startsWith(absoluteUrl(lanyardPath("/sign-in?")));
  return { url: url.href, error: (isRefused && url.searchParams.get("error")) || undefined };
}

async function submit({ provider: id = "", ...call }: SignInCall, returnTo: string, visit: Visit): Promise<string> {
  const { email, username, password = "", remember } = options.parse(call.options);
  const start = { intent: { kind: "sign-in" }, returnTo, persistent: remember } as const;
  if (isPasswordId(id)) return submitPassword(email ?? username ?? "", password, start, visit);

  const provider = findProvider(id);
  if (!provider) return withReturnTo(lanyardPath("/sign-in"), returnTo);
  const allowed = [...ALWAYS_ALLOWED, ...(config().signInParams ?? [])].filter((name) => !NEVER_ALLOWED.test(name));
  const given = [...call.params].filter(([name, value]) => allowed.includes(name) && value);
  if (given.some(([, value]) => value.length > MAX_PARAM_LENGTH)) {
    const cause = `A parameter for the provider is over ${MAX_PARAM_LENGTH} characters.`;
    return refusedUrl(start, refuse("too_large", { cause }), visit);
  }
  const { scope = "", ...params } = Object.fromEntries(given);
  return submitProvider(provider, { ...start, request: { scopes: splitScopes(scope) }, params }, visit);
}
