import { DEFAULT_SCOPES, isBuiltInScope, isProviderScope, scopeNames } from "@/lib/api/scopes";

/** Those that can be added. An organization's key is shared, so it gets none that open more of its holder's own. */
export function offeredScopes(isOrganizations: boolean): string[] {
  return scopeNames()
    .filter((name) => !DEFAULT_SCOPES.includes(name))
    .filter((name) => !isOrganizations || !(isBuiltInScope(name) || isProviderScope(name)));
}
