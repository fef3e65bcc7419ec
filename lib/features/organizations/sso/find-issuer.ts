import { guardedFetch } from "@/lib/http/guarded-fetch";
import { checkGuardedUrl } from "@/lib/http/guarded-url";
import { type Result, refuse } from "@/lib/http/refusal";
import { isProviderError } from "@/lib/providers/oauth/ask";
import { DISCOVERY_PATH, discover, type Metadata, plainIssuer } from "@/lib/providers/oauth/metadata";
import { type Product, productOf } from "@/lib/providers/oauth/product";

type Found = { issuer: string; discoveryUrl: string | null; product: Product | null };

const at = { field: "issuer" };

/** Takes an issuer or the URL of its discovery document. Every later request passes the guard again, whatever this finds. */
export async function findIssuer(typed: string): Promise<Result<{ found: Found }>> {
  const isDocument = typed.includes(DISCOVERY_PATH);
  if ((isDocument ? /[#\s]/ : /[?#\s]/).test(typed)) return refuse("sso_url_invalid", at);
  let url = isDocument ? typed : plainIssuer(typed) + DISCOVERY_PATH;
  let read = await readDocument(url);
  if (!read.ok) return read;

  const issuer = plainIssuer(read.metadata.issuer);
  if (issuer.includes("{tenantid}")) return refuse("sso_many_tenants", at);
  // One host cannot speak for another, so the issuer that it names is asked itself.
  if (URL.parse(issuer)?.origin !== new URL(url).origin) {
    url = issuer + DISCOVERY_PATH;
    read = await readDocument(url, issuer);
    if (!read.ok) return read;
  }

  const { authorization_endpoint, token_endpoint, userinfo_endpoint, jwks_uri, revocation_endpoint } = read.metadata;
  const urls = [authorization_endpoint, token_endpoint, userinfo_endpoint, jwks_uri, revocation_endpoint];
  const checks = await Promise.all(urls.flatMap((each) => (each ? checkGuardedUrl(each) : [])));
  if (!checks.every(({ ok }) => ok)) return refuse("sso_endpoint_not_public", at);
  const discoveryUrl = url === issuer + DISCOVERY_PATH ? null : url;
  return { ok: true, found: { issuer, discoveryUrl, product: productOf(read.metadata) ?? null } };
}

async function readDocument(url: string, issuer?: string): Promise<Result<{ metadata: Metadata }>> {
  const checked = await checkGuardedUrl(url);
  if (!checked.ok) return refuse(`sso_${checked.error}`, at);
  try {
    const metadata = await discover({ url, issuer }, guardedFetch);
    return /^[!-~]{1,500}$/.test(metadata.issuer) ? { ok: true, metadata } : refuse("sso_no_discovery", at);
  } catch (cause) {
    if (!isProviderError(cause)) throw cause;
    return refuse(cause.reason === "provider_unavailable" ? "sso_no_answer" : "sso_no_discovery", { ...at, cause });
  }
}
