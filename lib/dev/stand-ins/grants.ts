import { randomBytes } from "node:crypto";
import type { Params } from "./server";

/** One pass through the authorization endpoint, and with it every token that descends from its code. */
export type Grant = {
  sub: string;
  scopes: string[];
  /** The authorization request's parameters. */
  request: Params;
  /** The person had not approved this client before, or has withdrawn that since. */
  firstConsent: boolean;
  sid: string;
  authTime: number;
  revoked: boolean;
};

export type Token = { value: string; kind: Kind; grant: Grant; expiresAt: number; spent: boolean; usedAt?: number };
type Kind = "code" | "access" | "refresh";

export const isLive = (token: Token) => !token.spent && !token.grant.revoked && token.expiresAt > Date.now();

/** What a provider remembers: its grants, and every code and token that it has issued. */
export class Grants {
  private tokens = new Map<string, Token>();
  private consents = new Map<string, string[]>();

  issue(kind: Kind, grant: Grant, seconds: number | null = null, prefix = `${kind}_`) {
    const value = prefix + randomBytes(18).toString("hex");
    const expiresAt = seconds === null ? Infinity : Date.now() + seconds * 1000;
    this.tokens.set(value, { value, kind, grant, expiresAt, spent: false });
    return value;
  }

  /** Gives a token another spelling, such as a JWT. */
  rename(value: string, newValue: string) {
    const token = this.tokens.get(value);
    this.tokens.delete(value);
    if (token) this.tokens.set(newValue, Object.assign(token, { value: newValue }));
    return newValue;
  }

  /** Finds dead tokens too. */
  find(value = "", kind?: Kind) {
    const token = this.tokens.get(value);
    return kind && token?.kind !== kind ? undefined : token;
  }

  live(value?: string, kind?: Kind) {
    const token = this.find(value, kind);
    return token && isLive(token) ? token : undefined;
  }

  /** Oldest first. */
  all() {
    return [...this.tokens.values()];
  }

  /** Every scope that the person has approved, or `undefined` before their first consent. */
  consentOf(sub: string) {
    return this.consents.get(sub);
  }

  consent(sub: string, scopes: string[]) {
    this.consents.set(sub, [...new Set([...(this.consents.get(sub) ?? []), ...scopes])]);
  }

  /** Ends the person's consent and all their tokens. */
  revoke(sub: string) {
    this.consents.delete(sub);
    for (const { grant } of this.all()) if (grant.sub === sub) grant.revoked = true;
  }
}
