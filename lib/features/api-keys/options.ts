import * as z from "zod";
import { DEFAULT_SCOPES, isBuiltInScope, isProviderScope, scopeNames } from "@/lib/api/scopes";
import { featureOptions } from "@/lib/platform/features";

export const options = z.strictObject({
  /** How many keys a user may have, and how many an organization. */
  most: z.int().positive().default(25),
});

export const keyOptions = () => featureOptions("apiKeys", options);

/** Those that can be added. An organization's key is shared, so it gets none that open more of its holder's own. */
export function offeredScopes(isOrganizations: boolean): string[] {
  return scopeNames()
    .filter((name) => !DEFAULT_SCOPES.includes(name))
    .filter((name) => !isOrganizations || !(isBuiltInScope(name) || isProviderScope(name)));
}
