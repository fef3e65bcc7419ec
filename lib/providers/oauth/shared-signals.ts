import * as z from "zod";
import { isJsonObject } from "@/lib/http/json";
import type { Json, JsonObject } from "@/lib/platform/config/types";
import { textOf } from "./claim-rules";
import type { Provider } from "./descriptor";
import { eventIssuers, isOwnIssuer, verifyEventToken } from "./event-token";
import { plainIssuer } from "./metadata";
import { asSeconds, type Effect, EventError, type EventFormat, type EventSubject } from "./security-event";

// OpenID Shared Signals Framework 1.0, with the events of CAEP and RISC, pushed as RFC 8935 says.

const schemaUrl = (profile: string, name: string) =>
  `https://schemas.openid.net/secevent/${profile}/event-type/${name}`;

export const eventTypes = {
  sessionRevoked: schemaUrl("caep", "session-revoked"),
  claimsChanged: schemaUrl("caep", "token-claims-change"),
  accountDisabled: schemaUrl("risc", "account-disabled"),
  accountPurged: schemaUrl("risc", "account-purged"),
  tokenRevoked: schemaUrl("oauth", "token-revoked"),
  tokensRevoked: schemaUrl("oauth", "tokens-revoked"),
};

export const disablesAccount = ({ type }: { type: string }) =>
  type === eventTypes.accountDisabled || type === eventTypes.accountPurged;

/** Any other type is audited and passed to the owner, and changes nothing. */
const effectsByType = new Map<string, Effect[]>([
  [eventTypes.sessionRevoked, ["endSessions"]],
  [eventTypes.claimsChanged, ["rereadClaims"]],
  // Its claims would go on giving roles to the user's keys and other sessions, until a refresh is refused.
  [eventTypes.accountDisabled, ["endSessions", "rereadClaims"]],
  [eventTypes.tokenRevoked, ["endGrant"]],
  [eventTypes.tokensRevoked, ["endGrant"]],
  [schemaUrl("risc", "sessions-revoked"), ["endSessions"]],
  [schemaUrl("risc", "credential-compromise"), ["endSessions"]],
  [eventTypes.accountPurged, ["endSessions", "endGrant"]],
  [schemaUrl("risc", "identifier-changed"), ["rereadClaims"]],
]);

const LOGOUT = "http://schemas.openid.net/event/backchannel-logout";

const securityEventToken = z.object({
  events: z
    .record(z.string().max(200), z.custom<JsonObject>(isJsonObject))
    .refine((events) => Object.keys(events).length > 0 && !(LOGOUT in events)),
  sub_id: z.custom<JsonObject>(isJsonObject).optional(),
  nonce: z.never().optional(),
});

/** Where a provider departs from the framework. */
type Dialect = {
  /** The URLs of the documents that may name its keys. */
  documents?: string[];
  /** The `typ` values that its tokens have. */
  types?: string[];
  effects?: Map<string, Effect[]>;
  /** Reads a subject in a format of its own. */
  subject?(identifier: JsonObject): EventSubject | undefined;
};

export function sharedSignals({ documents, types = ["secevent+jwt"], ...dialect }: Dialect = {}): EventFormat {
  return {
    async read(provider, { body }) {
      const { claims, type } = await verifyEventToken(provider, body.trim(), documents ?? documentsOf(provider));
      const token = securityEventToken.safeParse(claims).data;
      if (!token || !types.includes(type)) {
        throw new EventError("invalid_request", "This is not a security event token.");
      }

      const events = Object.entries(token.events).map(([type, { subject, event_timestamp }]) => {
        // Drafts of the framework put the subject inside the event.
        const identifier = token.sub_id ?? (isJsonObject(subject) ? subject : {});
        // An opaque id alone means a session here, and in other events a stream or something unknown.
        const sessionId = type === eventTypes.sessionRevoked ? opaqueId(identifier) : undefined;
        const happenedAt = typeof event_timestamp === "number" ? asSeconds(event_timestamp) : Infinity;
        return {
          type,
          effects: dialect.effects?.get(type) ?? effectsByType.get(type) ?? [],
          subject: dialect.subject?.(identifier) ?? (sessionId ? { sessionId } : subjectOf(provider, identifier)),
          at: Math.min(Math.floor(claims.iat), happenedAt),
        };
      });
      return { id: claims.jti, events, answer: new Response(null, { status: 202 }) };
    },
  };
}

/** The framework puts the well-known part before the issuer's path. Some providers put it after. */
function documentsOf(provider: Provider): string[] {
  const urls = eventIssuers(provider).flatMap((issuer) => {
    const { origin, pathname } = new URL(issuer);
    const [name, path] = ["/.well-known/ssf-configuration", plainIssuer(pathname)];
    return [origin + name + path, origin + path + name];
  });
  return [...new Set(urls)];
}

const formatOf = ({ format, subject_type }: JsonObject) => textOf(format ?? subject_type).replace("-", "_");

function opaqueId(identifier: Json | undefined): string | undefined {
  return (isJsonObject(identifier) && formatOf(identifier) === "opaque" && textOf(identifier.id)) || undefined;
}

/** RFC 9493 §3.2, and the framework's complex subject, which has a member for each of the user and the session. */
function subjectOf(provider: Provider, identifier: JsonObject): EventSubject {
  const user = isJsonObject(identifier.user) ? identifier.user : identifier;
  const names = (formatOf(user) === "aliases" ? [user.identifiers].flat() : [user])
    .filter(isJsonObject)
    .filter((each) => ["iss_sub", "id_token_claims"].includes(formatOf(each)));
  const own = names.find(({ iss }) => isOwnIssuer(provider, textOf(iss)));
  if (names.length > 0 && !own) return {};
  return { sub: textOf(own?.sub) || undefined, sessionId: opaqueId(identifier.session) };
}
