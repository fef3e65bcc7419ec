import * as z from "zod";
import { flag, list, origins } from "@/lib/platform/config/values";
import { claimRules, sourceOfPath, usualClaims } from "@/lib/providers/oauth/claim-rules";
import type { Descriptor, Provider, ProviderSettings, ReadSetting } from "@/lib/providers/oauth/descriptor";
import { providerUrl } from "@/lib/providers/oauth/provider-url";
import { splitScopes } from "@/lib/providers/oauth/token-endpoint";
import { readClientAuth, sharedSecret } from "./client-auth";
import { domains, readLimits } from "./limit-settings";

/** A list in lower case. It may not be empty, which would read as no limit at all. */
export function listOf(item: RegExp, problem: string) {
  return list.pipe(z.array(z.string().toLowerCase().regex(item, problem)).min(1, problem));
}

const date = z.iso.date("must be a date, such as 2027-06-30").transform((text) => new Date(text));

// What ties the answer to this browser and this client, and what could replace the whole request.
const OURS = /^(client_\w+|response_type|redirect_uri|scope|state|nonce|code_\w+|request|request_uri)$/i;

/** The setting AUTHORIZATION_PARAMS. */
export const parameters = z
  .string()
  .regex(/^[^\s=&?]+=[^&]*(&[^\s=&]+=[^&]*)*$/, "must be a query, such as audience=my-api&ui_locales=de")
  .transform((query, context) => {
    const params = new URLSearchParams(query);
    for (const [name, value] of params) {
      if (OURS.test(name)) context.addIssue(`cannot set ${name}, which is Lanyard's to choose.`);
      if (params.getAll(name).length > 1) context.addIssue(`has ${name} twice.`);
      if (name === "response_mode" && value !== "query" && value !== "form_post") {
        context.addIssue("may set response_mode only to query or form_post.");
      }
    }
    return Object.fromEntries(params);
  });

const separator = z.string().regex(/^[,;|+]$/, "must be one of , ; | and +. Leave it unset for a space.");

/** The settings that mean nothing to plain OAuth 2 are refused there. */
function readOpenIdSettings({ metadata, issuer, discovery, events }: Descriptor, read: ReadSetting) {
  const isOpenId = !metadata || Boolean(metadata.jwks_uri);
  const url = read(
    "DISCOVERY_URL",
    providerUrl.refine(() => !metadata, "does not apply: this provider has fixed URLs."),
  );
  const userinfo = flag.refine((on) => on || isOpenId, "cannot be false: plain OAuth 2 has no ID token.");
  const receivesEvents = flag.refine(
    (on) => !on || isOpenId || events,
    "cannot be true: plain OAuth 2 has no keys to verify events with.",
  );
  const rules = claimRules.refine(
    (all) => isOpenId || all.every((rule) => sourceOfPath(rule.path) !== "access_token"),
    {
      error: "cannot read $access_token: plain OAuth 2 has no keys to verify it with.",
      when: ({ issues }) => issues.length === 0,
    },
  );
  return {
    discovery: url ? { url, issuer: discovery?.issuer ?? issuer } : discovery,
    callsUserinfo: read("USERINFO", userinfo) ?? true,
    receivesEvents: read("EVENTS", receivesEvents) ?? false,
    eventAudiences: read("EVENTS_AUDIENCES", list) ?? [],
    configuredClaims: read("CLAIMS", rules) ?? [],
  };
}

export function applySettings(
  client: Pick<ProviderSettings, "id" | "clientId">,
  descriptor: Descriptor,
  read: ReadSetting,
): Provider {
  const usual = usualClaims.filter(({ name }) => !descriptor.withoutClaims?.includes(name));
  const openId = readOpenIdSettings(descriptor, read);
  const rules = [...usual, ...(descriptor.claims ?? []), ...openId.configuredClaims];
  const pkce = read("PKCE", flag) === false ? false : descriptor.pkce;
  return {
    ...descriptor,
    ...client,
    ...openId,
    ...readLimits(descriptor, rules, read),
    clientSecret: sharedSecret(read),
    name: read("NAME", z.string()) ?? descriptor.name,
    scopes: [...descriptor.scopes, ...splitScopes(read("SCOPE", z.string()) ?? "")],
    // Of two rules with one name, the later wins.
    claims: [...new Map(rules.map((rule) => [rule.name, rule])).values()],
    offlineAccess: read("OFFLINE_ACCESS", flag),
    scopeSeparator: read("SCOPE_SEPARATOR", separator) ?? descriptor.scopeSeparator,
    authorizationParams: { ...descriptor.authorizationParams, ...read("AUTHORIZATION_PARAMS", parameters) },
    clientAuth: readClientAuth({ ...descriptor, pkce }, read),
    pkce,
    nonce: read("NONCE", flag) === false ? false : descriptor.nonce,
    secretExpires: descriptor.secretExpires ?? read("SECRET_EXPIRES", date),
    apiOrigins: [...(descriptor.apiOrigins ?? []), ...(read("API_ORIGINS", origins) ?? [])],
    trustEmail: read("TRUST_EMAIL", flag),
    autoLink: read("AUTO_LINK", domains) ?? [],
    exposeToken: read("EXPOSE_TOKEN", flag) ?? false,
    connectOnly: read("CONNECT_ONLY", flag) ?? false,
    authoritative: read("AUTHORITATIVE", flag) ?? false,
    bringsSecondFactor: read("SECOND_FACTOR", flag) ?? false,
    secondFactorValues: { amr: read("SECOND_FACTOR_AMR", list) ?? [], acr: read("SECOND_FACTOR_ACR", list) ?? [] },
    rereadsClaims: read("REREAD_CLAIMS", flag) ?? descriptor.rereadsClaims,
    revokeOnUnlink: read("REVOKE", flag) ?? true,
    signOutThere: read("SIGN_OUT", flag) ?? false,
    audiences: read("AUDIENCES", list) ?? [],
  };
}
