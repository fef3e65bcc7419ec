import type { KeyObject } from "node:crypto";

/** A test may change `standIn.options` at any time, but for `kind`, `port` and `userinfo`, which are read at the start. */
export type Options = {
  kind: "oidc" | "oauth2";
  /** 0 takes a free one. */
  port: number;
  clientId: string;
  clientSecret: string;
  clientAuth: ("basic" | "post" | "none" | "private_key_jwt")[];
  /** The client's registered public key, for `private_key_jwt`. */
  clientKey?: KeyObject;
  /** RFC 6749 §2.3.1 form-encodes Basic credentials. Some servers do not decode them. */
  decodesBasic: boolean;
  /** The registered redirect URIs. Unset, any is accepted, and the code exchange must still repeat it. */
  redirectUris?: string[];
  pkce: "required" | "optional" | "ignored";
  /** Whether the callback carries `iss` (RFC 9207). A string is sent in place of the issuer. */
  callbackIss: boolean | string;
  /** Spells the issuer with a final slash, in discovery and in tokens. `env()` never has one. */
  issuerSlash: boolean;
  userinfo: boolean;
  /** The generic stand-in's access tokens are signed JWTs, with the claims under the person's `accessToken`. */
  jwtAccessTokens: boolean;
  /** The person cancels instead of approving. */
  deny: boolean;
  /** Shows a page on which a human approves or cancels. */
  consentPage: boolean;
  /** The scopes that the person grants, given those asked for. Unset, all of them. */
  grantScopes?: (asked: string[]) => string[];
  /** With `null`, tokens never expire and the answer has no `expires_in`. */
  accessTokenSeconds: number | null;
  refreshTokenSeconds: number | null;
  /**
   * What becomes of a refresh token that is used.
   * - `none`: there are no refresh tokens.
   * - `static`: it stays good, and no new one is sent.
   * - `renew`: it stays good, and a new one is sent.
   * - `rotate`: it dies, and a new one is sent.
   * - `rotate-strict`: the same, and using a dead one ends the whole grant.
   */
  refresh: "none" | "static" | "renew" | "rotate" | "rotate-strict";
  /** For how long after its first use a rotated refresh token is still taken, as Okta and Auth0 can. */
  refreshGraceSeconds?: number;
  refreshEndsAccessToken: boolean;
  /** What revoking one token ends: its own grant, or all that the person has given this client. */
  revokes: "grant" | "person";
};

export const defaults: Options = {
  kind: "oidc",
  port: 0,
  clientId: "stand-in-client",
  clientSecret: "stand-in-secret",
  clientAuth: ["basic", "post"],
  decodesBasic: true,
  pkce: "optional",
  callbackIss: true,
  issuerSlash: false,
  userinfo: true,
  jwtAccessTokens: false,
  deny: false,
  consentPage: false,
  accessTokenSeconds: 3600,
  refreshTokenSeconds: null,
  refresh: "static",
  refreshEndsAccessToken: false,
  revokes: "grant",
};
