import type { z } from "zod";
import type { JsonObject } from "@/lib/platform/config/types";
import type { IconData } from "@/lib/providers/logos";
import type { ProviderAnswer, Send } from "./ask";
import type { AuthorizationRequest } from "./authorization";
import type { ClaimRule } from "./claim-rules";
import type { Identity } from "./identity";
import type { Metadata } from "./metadata";
import type { EventFormat } from "./security-event";
import type { Tokens } from "./token-endpoint";

/** All that is particular to one provider. Shared code reads this, and never branches on a provider's id. */
export type Descriptor = {
  name: string;
  /** Without a colour, the logo takes the text's. */
  logo?: { icon: IconData; color?: string };
  /** Who gives out the subjects. Every account remembers it. */
  issuer: string;
  /** By default, discovered from the issuer. With a `jwks_uri`, the provider speaks OpenID Connect. */
  metadata?: Metadata;
  /** Replaces the issuer in discovery: the document's URL, and the issuer that it must name, if any. */
  discovery?: { url: string; issuer?: string };
  /** Endpoints that replace the discovered ones. */
  endpoints?: Partial<Metadata>;
  /** Sends the requests for discovery and userinfo, and those that authenticate the client. */
  fetch?: Send;
  /** For URLs that a stranger chose: sends all other requests, for keys and to its API too. Set `fetch` to the same. */
  guard?: Send;
  /** Its id in Auth.js, which may have dashes. The redirect URI ends in it, and `findProvider` knows it. */
  authJsId?: string;
  scopes: string[];
  /** What joins scopes, if not a space. */
  scopeSeparator?: string;
  /** Its own names for parameters of the authorization request. */
  paramNames?: { scope?: string; login_hint?: string };
  /** The scopes that were granted come in the callback's `scope`, if not in the token response. */
  scopesInCallback?: true;
  /** Whether a scope of an earlier grant can be part of a new one. By default, all can. */
  keepsScope?(scope: string): boolean;
  /** Added to a request for more scopes. */
  moreScopesParams?: Record<string, string>;
  /** Sent with every authorization request. */
  authorizationParams?: Record<string, string>;
  /** Added to make the provider ask which account to use. */
  chooserParams?: Record<string, string>;
  /** Added to make the person authenticate again, where OpenID Connect's `prompt=login` does not work. */
  loginParams?: Record<string, string>;
  /** Added to make the provider ask for consent again, where only that brings a refresh token. */
  consentParams?: Record<string, string>;
  /** PKCE and the nonce are on unless the provider cannot take them. */
  pkce?: false;
  nonce?: false;
  /** A function gives the form fields that authenticate the client. */
  clientAuth?: "basic" | "post" | ((provider: Provider, url: string) => Promise<Record<string, string>>);
  /** It signs ID tokens with the client's secret, although its discovery lists other algorithms. */
  signsWithSecret?: true;
  /** When the client's secret or certificate ends, if it says so itself. */
  secretExpires?: Date;
  /** Puts the token endpoint's answer to a code or a refresh in the shape of RFC 6749 §5.1. */
  readTokenResponse?(body: JsonObject): JsonObject;
  /** The fields of a token response that are stored as the grant's `details`, beside `instance_url`. */
  grantFields?: string[];
  /** Improves on what the code exchange gave. */
  extendTokens?(provider: Provider, tokens: Tokens): Promise<Tokens>;
  /** The `iss` values that an ID token with these claims may have. By default, the discovered one. */
  idTokenIssuers?(claims: JsonObject): string[];
  /** A verified ID token's claims, with those added that the provider keeps elsewhere. */
  completeIdToken?(claims: JsonObject, accessToken?: string): Promise<JsonObject>;
  /** What the callback's parameters say of the person. They are unsigned, so this gives nothing but a name. */
  callbackProfile?(params: Record<string, string>): JsonObject;
  /** Replaces the call to the userinfo endpoint. At a plain OAuth 2 sign-in, `fields` is the token response. */
  fetchProfile?(provider: Provider, accessToken: string, fields?: JsonObject): Promise<JsonObject>;
  /** By default the profile's `sub`, else its `id`. */
  subject?(profile: JsonObject): unknown;
  /** Other subjects under which an import may have stored this identity. */
  importedSubjects?(profile: JsonObject): string[];
  /** One that may be this identity's, but that only the owner can vouch for. While it is stored, no new user is made. */
  undecidedSubject?(profile: JsonObject): string | undefined;
  /** Whether the profile's `email` is proven. By default `email_verified`. */
  isEmailVerified?(profile: JsonObject): boolean;
  /** Whether that is believed while TRUST_EMAIL is unset. */
  trustsEmail?(profile: JsonObject): boolean;
  /** Limits the provider to a company. Those admitted can join while registration is closed. */
  admits?(profile: JsonObject): boolean;
  /** `admits` gives ALLOWED_DOMAINS a meaning of its own, so the email address is not compared. */
  limitsDomains?: true;
  /** Claims beyond the usual ones, and where it keeps the usual ones. */
  claims?: ClaimRule[];
  /** The usual claims that it lacks, or that are of no use. */
  withoutClaims?: string[];
  /** False keeps the job `reread-claims` away, where reading a profile costs money or a scarce quota. */
  rereadsClaims?: boolean;
  /** Added to a refresh request. */
  refreshParams?(): Record<string, string>;
  /** Whether a refusal says that the grant is dead. Undefined leaves it to `invalid_grant`, and then to inference. */
  isDead?(answer: ProviderAnswer): boolean | undefined;
  /** The organization that a grant belongs to, where one can shut our client out while the others let it in. */
  tenantOf?(grant: { subject: string; details: JsonObject }): string;
  /** The status with which its API refuses a dead access token, beside 401. */
  deadTokenStatus?: number;
  /** Whether an API's answer refuses the access token in some other way. To read the body, clone it. */
  rejectsToken?(response: Response): Promise<boolean>;
  /** Replaces the call to the revocation endpoint. It throws if it should be tried again. */
  revoke?(provider: Provider, grant: GrantToRevoke): Promise<void>;
  /** How it sends security events. By default, as OpenID Shared Signals. */
  events?: EventFormat;
  /** One spelling for a scope that the provider spells in several ways. */
  plainScope?(scope: string): string;
  /** For each scope that includes others, all of those. */
  includedScopes?: Map<string, string[]>;
  /** Where its access token may be sent, beside the origin of its userinfo endpoint. */
  apiOrigins?: string[];
  /** The URL of one grant's own API. Its token may be sent there, so check the host before giving it. */
  apiUrl?(details: JsonObject): string | undefined;
  /** Sent to its API, unless the caller sets them. */
  apiHeaders?: Record<string, string>;
  /** What differs for the token of a bot, which acts for a workspace and not for the person who approved it. */
  asBot?: Partial<Descriptor>;
  /** Takes the place of OAuth, between the start of an attempt and the pipeline. It gives no grant. */
  protocol?: Protocol;
};

type Protocol = {
  /** Where to send the visitor, and the `state` with which they will come back. */
  start(request: AuthorizationRequest): Promise<{ url: string; state: string }>;
  /** Answers a POST to the callback, which has no cookies. It can send the browser on to the callback's GET. */
  receive(request: Request): Promise<Response | string>;
  /** Gets that GET's query, once its `state` has proved to be this browser's. It throws a `ProviderError`. */
  identify(provider: Provider, params: Record<string, string>): Promise<Identity>;
};

export type GrantToRevoke = {
  accessToken?: string;
  refreshToken?: string;
  subject: string;
  /** Stores the tokens of a refresh made on the way, for the next try. */
  keep(tokens: Tokens): Promise<unknown>;
};

/** Reads the setting `AUTH_<ID>_<suffix>`. A wrong value is reported at the start, and reads as unset. */
export type ReadSetting = <T>(suffix: string, schema: z.ZodType<T>) => T | undefined;

export type Describe = (read: ReadSetting) => Descriptor;

/** The settings that every provider takes. docs/settings.md explains each. */
export type ProviderSettings = {
  id: string;
  clientId: string;
  /** Blank for a client with no secret, or with a private key. */
  clientSecret: string;
  /** Whether to ask for `offline_access`. By default, if discovery lists it. */
  offlineAccess?: boolean;
  callsUserinfo: boolean;
  /** The rules that the owner wrote. */
  configuredClaims: ClaimRule[];
  /** Admits only verified email addresses in these domains. */
  allowedDomains?: string[];
  /** Also admits one there that is not verified. The visitor cannot change it, and proves it with a mailed code. */
  fixesEmail?: boolean;
  /** Its identities come with their `profile`. */
  keepsProfile?: boolean;
  /** Admits only those who have, for each of these claims, one of its values. */
  allowedClaims?: Map<string, string[]>;
  /** Whether those whom it admits can join while registration is closed. By default, if it has a limit. */
  joinsWhileClosed?: boolean;
  trustEmail?: boolean;
  /** Domains whose mailboxes the provider controls. An address there links without a code. */
  autoLink: string[];
  exposeToken: boolean;
  /** It can be linked for its API, but is no way to sign in. */
  connectOnly: boolean;
  /** Its users have no other way in, and a dead grant ends their sessions. */
  authoritative: boolean;
  /** It asks for a second factor itself. */
  bringsSecondFactor: boolean;
  /** Or it has asked for one if the ID token's `amr` or `acr` has one of these values. */
  secondFactorValues: { amr: string[]; acr: string[] };
  revokeOnUnlink: boolean;
  /** Signing out here also signs out there. */
  signOutThere: boolean;
  /** Other clients of the owner's, whose ID tokens POST /api/v1/token accepts. */
  audiences: string[];
  /** POST /api/auth/events/<id> accepts its security events. */
  receivesEvents: boolean;
  /** Further `aud` values that those may have. */
  eventAudiences: string[];
};

/** A descriptor with the owner's settings applied. */
export type Provider = Descriptor & ProviderSettings & { claims: ClaimRule[] };
