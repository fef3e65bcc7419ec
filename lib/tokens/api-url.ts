import type { JsonObject } from "@/lib/platform/config/types";
import { secureUrl } from "@/lib/platform/config/values";
import { ignoreProviderError } from "@/lib/providers/oauth/ask";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { metadataOf } from "@/lib/providers/oauth/metadata";

/**
 * Where a request with a grant's token goes. A path is taken from the grant's own API. It throws for an origin that is
 * not the provider's, and gives undefined if that cannot be told, because discovery is down.
 */
export async function apiUrlOf(provider: Provider, details: JsonObject, url: string | URL): Promise<URL | undefined> {
  // An instance URL that no descriptor has checked makes no origin allowed.
  const checked = secureUrl.safeParse(provider.apiUrl?.(details)).data;
  const target = URL.parse(url, checked ?? secureUrl.safeParse(details.instance_url).data);
  if (!target) throw new TypeError(`This grant at ${provider.name} has no instance URL, so the URL must be absolute.`);

  const { origin } = target;
  if (provider.apiOrigins?.includes(origin) || URL.parse(checked ?? "")?.origin === origin) return target;
  const metadata = await metadataOf(provider).catch(ignoreProviderError);
  if (!metadata) return undefined;
  if (URL.parse(metadata.userinfo_endpoint ?? "")?.origin === origin) return target;
  const setting = `AUTH_${provider.id.toUpperCase()}_API_ORIGINS`;
  throw new Error(`A token of ${provider.name} is not sent to ${origin}. If that is its API, add it to ${setting}.`);
}
