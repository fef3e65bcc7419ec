import { config } from "@/lib/platform/config/config";
import { providerName, providers } from "@/lib/providers/registry";
import type { Translator } from "@/lib/texts";

// The one list of what a user can allow a key or an app to do.

/** Each opens a part of GET /api/me. */
const BUILT_IN = ["profile", "email", "roles", "claims"] as const;

/** Every API key has these, and an agent starts with them. */
export const DEFAULT_SCOPES = ["profile", "email"];

const PROVIDER = "provider:";

/** Lets the app's own code call that provider for the user. The caller never gets the provider's token. */
export const providerScope = (id: string) => PROVIDER + id;

export const isBuiltInScope = (name: string): name is (typeof BUILT_IN)[number] =>
  BUILT_IN.some((each) => each === name);

export const isProviderScope = (name: string) => name.startsWith(PROVIDER);

export const providerOfScope = (name: string) => (isProviderScope(name) ? name.slice(PROVIDER.length) : undefined);

export function scopeNames(): string[] {
  return [...BUILT_IN, ...providers().map(({ id }) => providerScope(id)), ...Object.keys(config().scopes ?? {})];
}

/** What a user reads before they allow it. A scope that is no longer on the list is given by its name. */
export function describeScope(name: string, t: Translator): string {
  if (isBuiltInScope(name)) return t(`scopes.${name}`);
  const provider = providerOfScope(name);
  if (provider) return t("scopes.provider", { provider: providerName(provider) });
  const own = Object.entries(config().scopes ?? {}).find(([each]) => each === name)?.[1] ?? name;
  return typeof own === "function" ? own(t) : own;
}

/** A guard's `scope` as a list. A name that no user could ever allow is a mistake in the code, and throws. */
export function neededScopes(scope: string | string[]): string[] {
  const needed = [scope].flat();
  for (const name of needed) {
    if (scopeNames().includes(name) || /^provider:[\w-]+$/.test(name)) continue;
    throw new Error(`There is no scope "${name}". Add it to \`scopes\` in lanyard.config.ts.`);
  }
  return needed;
}
