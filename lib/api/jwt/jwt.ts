import { randomUUID } from "node:crypto";
import { createLocalJWKSet, type JSONWebKeySet, jwtVerify, SignJWT } from "jose";
import { appUrl } from "@/lib/http/urls";
import type { JsonObject } from "@/lib/platform/config/types";
import { publicClaims } from "@/lib/sessions/claims/claims";
import { ALGORITHM, currentSigningKey, JWT_SECONDS } from "./signing-keys";

/** RFC 9068 §2.1. It keeps this token from passing for an ID token, and the reverse. */
const TYPE = "at+jwt";

/** So that the token fits in a header under the usual limit of 8 kB. */
const MAX_CLAIM_BYTES = 4_000;

/** What the token says itself, and what a verifier might act on. No claim of the app's can take these names. */
const RESERVED = new Set(
  "iss sub aud exp nbf iat jti sid roles provider left_out lanyard scope client_id azp nonce events cnf act".split(" "),
);

/** Whom a token speaks of. */
export type Bearer = {
  userId: string;
  /** Of the session that asked for it. An ID token starts none. */
  sessionId?: string;
  /** The client that the ID token was issued to. Without one, the app is its own client. */
  clientId?: string;
  /** The account that the ID token is of. */
  accountId?: string;
  provider: string;
  roles: string[];
  claims: JsonObject;
  /** The names of those claims that only this sign-in may know: its `session` claims, and what its ID token said. */
  ownClaims: string[];
};

/** What only the token can say. The rest is read from the user as they are now. */
export type VerifiedBearer = Pick<Bearer, "provider" | "accountId"> & { ownClaims: JsonObject };

type Payload = { provider: string; lanyard?: Partial<Pick<Bearer, "accountId" | "ownClaims">> };

const withoutReserved = (claims: object) => Object.entries(claims).filter(([name]) => !RESERVED.has(name));

const sizeOf = (value: unknown) => Buffer.byteLength(JSON.stringify(value));

/** Leaves out the largest claims, and names them, until the rest fit. */
function withinLimit(claims: JsonObject): JsonObject {
  const kept = withoutReserved(claims).sort((a, b) => sizeOf(a) - sizeOf(b));
  const leftOut: string[] = [];
  while (sizeOf(kept) > MAX_CLAIM_BYTES) leftOut.push(...kept.splice(-1).map(([name]) => name));
  return { ...Object.fromEntries(kept), ...(leftOut.length > 0 && { left_out: leftOut }) };
}

export async function issueJwt(bearer: Bearer): Promise<{ accessToken: string; expiresAt: Date }> {
  const { userId: sub, sessionId: sid, accountId, provider, roles } = bearer;
  const claims = withinLimit(publicClaims(bearer.claims));
  const ownClaims = bearer.ownClaims.filter((name) => Object.hasOwn(claims, name));
  const lanyard = accountId || ownClaims.length > 0 ? { accountId, ownClaims } : undefined;
  const { kid, privateKey } = await currentSigningKey();
  const now = Math.floor(Date.now() / 1000);
  const own = { sub, sid, provider, roles, client_id: bearer.clientId ?? appUrl() }; // RFC 9068 §2.2
  const accessToken = await new SignJWT({ ...claims, ...own, lanyard })
    .setProtectedHeader({ alg: ALGORITHM, typ: TYPE, kid })
    .setIssuer(appUrl())
    .setAudience(appUrl())
    .setIssuedAt(now)
    .setExpirationTime(now + JWT_SECONDS)
    .setJti(randomUUID())
    .sign(privateKey);
  return { accessToken, expiresAt: new Date((now + JWT_SECONDS) * 1000) };
}

/** Null unless this app signed the token and it has not expired. */
export async function verifyJwt(jwt: string, keySet: JSONWebKeySet): Promise<VerifiedBearer | null> {
  const keys = createLocalJWKSet(keySet);
  const expected = { algorithms: [ALGORITHM], typ: TYPE, issuer: appUrl(), audience: appUrl() };
  const verified = await jwtVerify<Payload>(jwt, keys, expected).catch(() => null);
  if (!verified) return null;

  const { provider, lanyard: { accountId, ownClaims = [] } = {} } = verified.payload;
  const own = withoutReserved(verified.payload).filter(([name]) => ownClaims.includes(name));
  return { provider, accountId, ownClaims: Object.fromEntries(own) };
}
