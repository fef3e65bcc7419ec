import * as z from "zod";
import { isJsonObject } from "@/lib/http/json";
import { parseEmailAddress } from "@/lib/mail/address";
import { config } from "@/lib/platform/config/config";
import { perProcess } from "@/lib/platform/config/per-process";
import type { Json, JsonObject } from "@/lib/platform/config/types";
import { secureUrl } from "@/lib/platform/config/values";
import { log } from "@/lib/platform/log/log";
import { accessTokenClaims } from "./access-token-claims";
import { getJson, isProviderError, ProviderError } from "./ask";
import { claimName, type GrantSource, isTrue, type ProviderClaim, pickClaims, textOf } from "./claim-rules";
import type { Provider } from "./descriptor";
import { verifyIdToken, verifyProviderJwt } from "./id-token";
import { checkLimits } from "./limits";
import { metadataOf, plainIssuer } from "./metadata";
import type { IdTokenOnly, Tokens } from "./token-endpoint";

export const MAX_NAME_LENGTH = 100;

/** Who a provider says that the visitor is. */
export type Identity = {
  provider: string;
  issuer: string;
  subject: string;
  /** The ID token's `sub`, if `subject` is something else. */
  idTokenSubject?: string;
  importedSubjects: string[];
  undecidedSubject?: string;
  /** Tells this account from another at the same provider. */
  label: string;
  name?: string;
  givenName?: string;
  familyName?: string;
  picture?: string;
  email?: string;
  /** Whether the provider's word proves the address. */
  vouched: boolean;
  /** It is the only one that the user can have, even if it is not vouched for. */
  isEmailFixed?: boolean;
  claims: ProviderClaim[];
  /** The ID token's `sid` and `auth_time`. */
  sessionId?: string;
  authTime?: number;
  /** When the provider said this, in seconds since 1970, if it gave no tokens that tell. */
  issuedAt?: number;
  /** The provider has asked for a second factor, and the owner lets that count. */
  broughtSecondFactor?: true;
  /** The ID token's claims and userinfo, for a trial or for the owner's `jwt` callback. */
  profile?: JsonObject;
};

/** Whether a newcomer must keep the provider's email address. */
export const hasFixedEmail = ({ vouched, isEmailFixed }: Identity) => vouched || Boolean(isEmailFixed);

// U+FFFD stands for something that could not be stored, so two different subjects could share it.
const subjectSchema = z.union([
  z
    .string()
    .max(255)
    .regex(/^(?!\s*$)[^\p{Cc}\uFFFD]+$/u),
  z.int().transform(String),
]);

const pictureSchema = secureUrl.max(2_000);

/** One line of text, short enough to be a name. */
function asName(value: Json | undefined): string | undefined {
  if (typeof value !== "string") return undefined;
  const line = value.replace(/[\s\p{Cc}]+/gu, " ").trim();
  return line.slice(0, MAX_NAME_LENGTH).toWellFormed() || undefined;
}

/** A picture's address, if a page can show it. */
export function asPicture(value: unknown): string | undefined {
  return pictureSchema.safeParse(value).data;
}

export function subjectOf(provider: Provider, profile: JsonObject): string | undefined {
  return subjectSchema.safeParse(provider.subject ? provider.subject(profile) : (profile.sub ?? profile.id)).data;
}

/** What the userinfo endpoint says. Empty for a provider that has none. */
export async function fetchUserinfo(provider: Provider, accessToken: string, fields?: JsonObject): Promise<JsonObject> {
  if (!provider.callsUserinfo) return {};
  return provider.fetchProfile
    ? provider.fetchProfile(provider, accessToken, fields)
    : askUserinfo(provider, accessToken);
}

/** The standard call, for a provider with no `fetchProfile` or for one that builds on it. */
export async function askUserinfo(provider: Provider, accessToken: string): Promise<JsonObject> {
  const { userinfo_endpoint } = await metadataOf(provider);
  if (!userinfo_endpoint) return {};
  const body = await getJson(userinfo_endpoint, accessToken, provider.fetch);
  if (isJsonObject(body)) return body;
  if (typeof body !== "string") throw new ProviderError("provider_error", "Userinfo is not a JSON object.");
  // OpenID Connect Core §5.3.2: a client may be registered for signed answers.
  return verifyProviderJwt(provider, body, { audience: provider.clientId, sharedSecret: true });
}

/** For `catch`. AD FS refuses a fresh access token at its own userinfo endpoint. */
function suggestNoUserinfo(error: unknown): never {
  if (!isProviderError(error) || error.reason !== "provider_error") throw error;
  throw new ProviderError(error.reason, `${error.message} If the ID token has all you need, set _USERINFO=false.`);
}

/** Checks the ID token, asks for userinfo, and reads the two as one identity. */
export async function readIdentity(
  provider: Provider,
  tokens: Tokens | IdTokenOnly,
  { nonce, params = {} }: { nonce?: string; params?: Record<string, string> },
): Promise<Identity> {
  const { jwks_uri, userinfo_endpoint } = await metadataOf(provider);
  const { accessToken, fields: response } = tokens;
  if (!jwks_uri) {
    if (!accessToken) throw new ProviderError("provider_error", "The token endpoint sent no access token.");
    return toIdentity(provider, {}, await fetchUserinfo(provider, accessToken, response), { response });
  }

  if (!tokens.idToken) throw new ProviderError("provider_error", "The token endpoint sent no ID token.");
  const idToken = await verifyIdToken(provider, tokens.idToken, nonce);
  const userinfo = accessToken ? await fetchUserinfo(provider, accessToken).catch(suggestNoUserinfo) : {};
  const wasAsked = accessToken && provider.callsUserinfo && userinfo_endpoint;
  // OpenID Connect Core §5.3.2.
  if ((wasAsked || "sub" in userinfo) && textOf(userinfo.sub) !== textOf(idToken.sub)) {
    throw new ProviderError("provider_error", "Userinfo does not name the ID token's subject.");
  }
  const completed = (await provider.completeIdToken?.(idToken, accessToken)) ?? idToken;
  const access_token = accessToken ? await accessTokenClaims(provider, accessToken, idToken) : undefined;
  return toIdentity(
    provider,
    completed,
    { ...provider.callbackProfile?.(params), ...userinfo },
    { access_token, response },
  );
}

/** `grant` is missing for an ID token that was posted to us. */
export function toIdentity(
  provider: Provider,
  idToken: JsonObject,
  userinfo: JsonObject,
  grant?: Partial<Record<GrantSource, JsonObject>>,
): Identity {
  const profile = { ...idToken, ...userinfo };
  const subject = subjectOf(provider, profile);
  if (!subject) throw new ProviderError("provider_error", "The profile has no usable subject.");
  if (provider.admits?.(profile) === false) {
    throw new ProviderError("not_admitted", "The profile is outside what the provider is limited to.");
  }

  const claims = pickClaims(provider, { id_token: idToken, userinfo, ...grant });
  if (grant) logMissingClaims(provider, claims);
  const usual = (name: string) => claims.find((each) => each.name === claimName(provider.id, name))?.value;
  const [name, givenName, familyName, userName] = ["name", "given_name", "family_name", "preferred_username"].map(
    (each) => asName(usual(each)),
  );
  // AD FS sends a list when two rules issue the claim.
  const email = parseEmailAddress([usual("email")].flat()[0]);
  // A verified flag speaks only of the address beside it.
  const besideEmail = [idToken, userinfo].filter((source) => email && parseEmailAddress(source.email) === email);

  const sub = subjectSchema.safeParse(idToken.sub).data;
  const identity: Identity = {
    provider: provider.id,
    issuer: plainIssuer(provider.issuer),
    subject,
    idTokenSubject: sub === subject ? undefined : sub,
    importedSubjects: provider.importedSubjects?.(profile) ?? [],
    undecidedSubject: provider.undecidedSubject?.(profile),
    label: userName ?? email ?? name ?? subject,
    name: name ?? asName([givenName, familyName].join(" ")) ?? userName,
    givenName,
    familyName,
    picture: asPicture(usual("picture")),
    email,
    vouched: besideEmail.length > 0 && vouches(provider, Object.assign({}, ...besideEmail)),
    isEmailFixed: provider.fixesEmail,
    claims,
    sessionId: typeof idToken.sid === "string" ? idToken.sid.slice(0, 255) : undefined,
    authTime: typeof idToken.auth_time === "number" ? idToken.auth_time : undefined,
    ...(bringsSecondFactor(provider, idToken) && { broughtSecondFactor: true }),
    ...((provider.keepsProfile || config().callbacks?.jwt) && { profile }),
  };
  checkLimits(provider, identity);
  return identity;
}

/** OpenID Connect Core §2. Only the ID token speaks of this sign-in: userinfo speaks of the user. */
function bringsSecondFactor(provider: Provider, idToken: JsonObject): boolean {
  const says = (name: "amr" | "acr") =>
    provider.secondFactorValues[name].some((value) => [idToken[name]].flat().includes(value));
  return provider.bringsSecondFactor || says("amr") || says("acr");
}

function vouches(provider: Provider, profile: JsonObject): boolean {
  const isTrusted = provider.trustEmail ?? provider.trustsEmail?.(profile) ?? false;
  return isTrusted && (provider.isEmailVerified?.(profile) ?? isTrue(profile.email_verified));
}

/** A wrong path in CLAIMS fails silently, so each process says once that a claim has not come, unless it has seen it. */
function logMissingClaims({ id, configuredClaims }: Provider, claims: ProviderClaim[]): void {
  const settled = perProcess("settled-claims", () => new Set<string>());
  for (const { name, path } of configuredClaims) {
    const claim = claimName(id, name);
    const hasArrived = claims.some((each) => each.name === claim || each.name === `${claim}_omitted`);
    if (!hasArrived && !settled.has(claim)) {
      const hint = path.startsWith("$") ? "" : ` If it is in the access token, write ${name}=$access_token.${path}`;
      log.warn({ provider: id, claim, path }, `A claim in AUTH_${id.toUpperCase()}_CLAIMS did not arrive.${hint}`);
    }
    settled.add(claim);
  }
}
