import type { Provider } from "./descriptor";

/** `erase` removes what the provider gave, but for the link itself. */
export type Effect = "endGrant" | "endSessions" | "rereadClaims" | "erase";

/** Whom an event concerns. There is no email address here, since one can change hands. */
export type EventSubject = {
  /** The account's subject at this provider. */
  sub?: string;
  /** The provider's `sid`. */
  sessionId?: string;
  /** One of the names that `namesOfToken` gives the grant's refresh token. */
  tokenName?: string;
};

/** What a provider has told us, in our own terms. */
export type SecurityEvent = {
  /** The provider's word for it. */
  type: string;
  effects: Effect[];
  subject: EventSubject;
  /** When it happened, in seconds since 1970 on the provider's clock. Missing if the provider signs no time. */
  at?: number;
};

/** A request whose signature holds. */
export type EventMessage = {
  /** From the signed part, so that a replay has the same one. */
  id: string;
  events: SecurityEvent[];
  /** The code under which a person can look up their deletion request. */
  confirmationCode?: string;
  /** What the provider expects once the events are stored. */
  answer: Response;
};

/** How one provider sends its security events. */
export type EventFormat = {
  /** Throws an EventError for a request that is not the provider's, and a ProviderError if it cannot tell now. */
  read(provider: Provider, request: { body: string; headers: Headers; url: URL }): Promise<EventMessage>;
  /** For a provider whose events name a refresh token and no subject. */
  namesOfToken?(refreshToken: string): string[];
};

/** Its codes are those of RFC 8935 §2.4. The sender reads its message. */
export class EventError extends Error {
  override name = "EventError";

  constructor(
    readonly code: "invalid_request" | "invalid_key" | "invalid_issuer" | "invalid_audience",
    message: string,
  ) {
    super(message);
  }
}

/** By name, as `isProviderError`. */
export function isEventError(error: unknown): error is EventError {
  return error instanceof Error && error.name === "EventError";
}

/** Some providers count in milliseconds where their documentation says seconds. */
export const asSeconds = (time: number) => Math.floor(time > 1e11 ? time / 1000 : time);
