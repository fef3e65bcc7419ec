import * as z from "zod";
import { randomToken } from "@/lib/platform/crypto/random";
import { describeError } from "@/lib/platform/log/log";
import { getJson, isOutage, isProviderError, type ProviderAnswer } from "@/lib/providers/oauth/ask";
import { authJsIdOf, redirectUri } from "@/lib/providers/oauth/authorization";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { CLOCK_TOLERANCE_SECONDS, signsWithSecret } from "@/lib/providers/oauth/id-token";
import { type Metadata, metadataOf } from "@/lib/providers/oauth/metadata";
import { errorOf, postAsClient } from "@/lib/providers/oauth/token-endpoint";
import { type Finding, fault, note, ok, warning } from "./finding";
import { checkOfflineAccess } from "./offline-access";

const WARN_DAYS = 30;

const keySet = z.object({ keys: z.array(z.object({ kty: z.string() })).min(1) });

export async function checkProvider(provider: Provider): Promise<Finding[]> {
  const redirect_uri = redirectUri(authJsIdOf(provider));
  const findings = [note(`Register this redirect URI: ${redirect_uri}`), ...checkExpiry(provider)];
  try {
    const metadata = await metadataOf(provider).catch(suggestDiscoveryUrl);
    const { issuer, jwks_uri, token_endpoint } = metadata;
    if (jwks_uri) {
      const signing = signsWithSecret(provider, metadata) ? checkSecret(provider) : await checkKeys(jwks_uri);
      findings.push(ok(`Discovery names the issuer ${issuer}`), signing, ...checkUserinfo(provider, metadata));
      findings.push(...(await checkOfflineAccess(provider, metadata)));
    }

    // The code is made up, so this always fails. How it fails says whether the provider knows the client.
    const form = { grant_type: "authorization_code", code: randomToken(), redirect_uri };
    const answer = await postAsClient(provider, token_endpoint, form);
    findings.push(checkClient(provider, metadata, answer), ...checkClock(answer));
  } catch (error) {
    findings.push(fault(describeError(error)));
  }
  return findings.map(({ level, text }) => ({ level, text: withPrefix(provider, text) }));
}

/** Messages name a provider's setting by its end, such as _ISSUER. */
const withPrefix = ({ id }: Provider, text: string) => text.replace(/(?<= )(?=_[A-Z])/g, `AUTH_${id.toUpperCase()}`);

function suggestDiscoveryUrl(error: unknown): never {
  if (!isProviderError(error) || !/answered [34]\d\d|is not JSON/.test(error.message)) throw error;
  throw new Error(`${error.message} Check _ISSUER, or set _DISCOVERY_URL if discovery is elsewhere.`);
}

function checkSecret({ clientSecret }: Provider): Finding {
  if (clientSecret) return note("It signs ID tokens with the client's secret, so /api/v1/token refuses them.");
  return fault("It signs ID tokens with a shared secret, and this client has none. Change _CLIENT_AUTH and _SECRET.");
}

/** Only AD FS has `access_token_issuer`. */
function checkUserinfo({ callsUserinfo }: Provider, { access_token_issuer }: Metadata): Finding[] {
  if (!callsUserinfo || !access_token_issuer) return [];
  return [warning("This looks like AD FS, whose userinfo refuses most access tokens. Set _USERINFO=false.")];
}

function checkExpiry({ secretExpires }: Provider): Finding[] {
  if (!secretExpires) return [];
  const day = secretExpires.toISOString().slice(0, 10);
  const daysLeft = (secretExpires.getTime() - Date.now()) / 86_400_000;
  if (daysLeft <= 0) return [fault(`The secret or certificate expired on ${day}. Make a new one.`)];
  if (daysLeft <= WARN_DAYS) return [warning(`The secret or certificate expires on ${day}. Make a new one now.`)];
  return [ok(`The secret or certificate lasts until ${day}.`)];
}

async function checkKeys(url: string): Promise<Finding> {
  const { success } = keySet.safeParse(await getJson(url));
  return success ? ok("Its signing keys can be read.") : fault(`${url} lists no key, so no ID token can be checked.`);
}

function clientHint({ clientAuth, clientSecret }: Provider, metadata: Metadata): string {
  const methods = metadata.token_endpoint_auth_methods_supported?.map((each) => each.replace("client_secret_", ""));
  const usable = methods?.filter((each) => ["basic", "post", "none", "private_key_jwt"].includes(each));
  if (!clientSecret) return "Check _CLIENT_AUTH, and for a key _KID and _ASSERTION_AUDIENCE.";
  if (usable?.length && !usable.includes("basic") && !usable.includes("post")) {
    return `It takes no secret, so set _CLIENT_AUTH to ${usable.join(" or ")}.`;
  }
  return `If the id and the secret are right, try _CLIENT_AUTH=${clientAuth === "post" ? "basic" : "post"}.`;
}

function checkClient(provider: Provider, metadata: Metadata, answer: ProviderAnswer): Finding {
  if (isOutage(answer) || answer.status === 404 || answer.status === 405) {
    return fault(`The token endpoint answered ${answer.status}.`);
  }
  const hint = clientHint(provider, metadata);
  if (["invalid_client", "incorrect_client_credentials"].includes(errorOf(answer))) {
    return fault(`The token endpoint refuses the id or the secret. ${hint}`);
  }
  // Glewlwyd says this of a wrong secret, but Gitea also of a wrong code.
  if (errorOf(answer) === "unauthorized_client") return warning(`The token endpoint may refuse the client. ${hint}`);
  return ok("The token endpoint answers, and does not object to the id or the secret.");
}

function checkClock({ headers }: ProviderAnswer): Finding[] {
  const seconds = Math.round((Date.now() - Date.parse(headers.get("date") ?? "")) / 1000);
  if (Number.isNaN(seconds)) return [];
  if (Math.abs(seconds) <= CLOCK_TOLERANCE_SECONDS) return [ok("Its clock agrees with ours.")];
  const direction = seconds > 0 ? "ahead of" : "behind";
  return [fault(`Our clock is ${Math.abs(seconds)} seconds ${direction} its own, so fresh tokens may be refused.`)];
}
