import * as z from "zod";
import { getJson, ProviderError, type Send } from "./ask";
import { cacheKey, providerCache } from "./cache";
import type { Provider } from "./descriptor";
import { providerUrl } from "./provider-url";

const CACHE_MS = 60 * 60_000;

const optionalUrl = providerUrl.nullish();
const names = z.array(z.string()).optional().catch(undefined);

// RFC 8414 §2, as far as we use it.
const schema = z.object({
  issuer: z.string(),
  authorization_endpoint: providerUrl,
  token_endpoint: providerUrl,
  userinfo_endpoint: optionalUrl,
  jwks_uri: optionalUrl,
  revocation_endpoint: optionalUrl.catch(undefined),
  introspection_endpoint: optionalUrl.catch(undefined),
  end_session_endpoint: optionalUrl.catch(undefined),
  scopes_supported: names,
  prompt_values_supported: names,
  token_endpoint_auth_methods_supported: names,
  token_endpoint_auth_signing_alg_values_supported: names,
  id_token_signing_alg_values_supported: names,
  // AD FS signs its access tokens under another name than its ID tokens.
  access_token_issuer: z.string().optional().catch(undefined),
  authorization_response_iss_parameter_supported: z.boolean().optional().catch(undefined),
});

export type Metadata = z.infer<typeof schema>;

/** Owners and providers disagree about a trailing slash, so that is the one difference allowed. */
export function plainIssuer(issuer: string): string {
  return issuer.replace(/\/$/, "");
}

export const DISCOVERY_PATH = "/.well-known/openid-configuration";

/** A provider's endpoints. A good discovery document is kept for an hour, and a failure not at all. */
export async function metadataOf(provider: Provider): Promise<Metadata> {
  const { metadata, issuer, discovery, endpoints, fetch } = provider;
  if (metadata) return metadata;
  const wanted = discovery ?? { url: plainIssuer(issuer) + DISCOVERY_PATH, issuer };
  const cache = providerCache<{ until: number; metadata: Promise<Metadata> }>("metadata");
  const key = cacheKey(provider, `${wanted.url} ${wanted.issuer}`);
  let entry = cache.get(key);
  if (!entry || entry.until < Date.now()) {
    entry = { until: Date.now() + CACHE_MS, metadata: discover(wanted, fetch) };
    cache.set(key, entry);
    entry.metadata.catch(() => cache.delete(key));
  }
  return { ...(await entry.metadata), ...endpoints };
}

/** Without `issuer`, the document may name any. */
export async function discover({ url, issuer }: { url: string; issuer?: string }, send?: Send): Promise<Metadata> {
  const parsed = schema.extend({ jwks_uri: providerUrl }).safeParse(await getJson(url, undefined, send));
  if (!parsed.success) {
    const fields = parsed.error.issues.map(({ path }) => path.join(".") || "JSON object").join(", ");
    throw new ProviderError(
      "provider_error",
      `${url} has no usable ${fields}. Endpoints must be https:// URLs. If one is on a private network, add it to AUTH_PRIVATE_ORIGINS.`,
    );
  }
  if (issuer !== undefined && plainIssuer(parsed.data.issuer) !== plainIssuer(issuer)) {
    const fix = `If that is right, set _ISSUER to it, and _DISCOVERY_URL to ${url}`;
    throw new ProviderError(
      "provider_error",
      `${url} names another issuer: ${parsed.data.issuer.slice(0, 200)} ${fix}`,
    );
  }
  return parsed.data;
}
