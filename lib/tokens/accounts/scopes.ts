import type { Provider } from "@/lib/providers/oauth/descriptor";

/** Those of an earlier grant's scopes that a new grant must not lose. */
export function scopesToKeep(provider: Provider, held: string[]): string[] {
  return held.filter((scope) => provider.keepsScope?.(scope) ?? true);
}

/** Those of `wanted` that `held` lacks, under any name that the provider has for them, and in any wider scope. */
export function missingScopes(provider: Provider, held: string[], wanted: string[]): string[] {
  const plain = (scope: string) => provider.plainScope?.(scope) ?? scope;
  const names = new Set(held.map(plain).flatMap((scope) => [scope, ...(provider.includedScopes?.get(scope) ?? [])]));
  return wanted.filter((scope) => !names.has(plain(scope)));
}
