import type { JsonObject } from "@/lib/platform/config/types";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import type { Tokens } from "@/lib/providers/oauth/token-endpoint";

/** What a token response says about the grant. Only named fields are kept, since the rest may be secret. */
export function pickDetails({ grantFields = [] }: Provider, { fields = {} }: Tokens): JsonObject {
  const named = Object.entries(fields).filter(([name]) => name === "instance_url" || grantFields.includes(name));
  return Object.fromEntries(named.filter(([, value]) => value !== null));
}
