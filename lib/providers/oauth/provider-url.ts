import * as z from "zod";
import { parseSettings } from "@/lib/platform/config/settings";
import { secureUrl } from "@/lib/platform/config/values";

// Not `settings()`, which throws while the list of all that is wrong is being made.
function isPrivate(text: string): boolean {
  const url = URL.parse(text);
  if (!url || url.username || url.password) return false;
  return parseSettings().settings?.AUTH_PRIVATE_ORIGINS.includes(url.origin) ?? false;
}

/** One of a provider's URLs. A provider in the next container has no TLS, and the owner can allow that. */
export const providerUrl = z.string().refine((text) => secureUrl.safeParse(text).success || isPrivate(text), {
  error: "must be an https:// URL. http:// is allowed on localhost, and for an origin in AUTH_PRIVATE_ORIGINS.",
  abort: true,
});
