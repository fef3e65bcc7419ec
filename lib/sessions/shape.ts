import type { Session as AuthJsSession } from "next-auth";
import type { JWT } from "next-auth/jwt";
import { isJsonObject } from "@/lib/http/json";
import { config } from "@/lib/platform/config/config";
import type { Claims } from "@/lib/platform/config/declared";
import { type Claim, isServerOnly, publicClaims, sessionValues, staleNames } from "@/lib/sessions/claims/claims";
import type { FeatureKeys } from "./feature-keys";

export type SessionUser = {
  id: string;
  name: string | null;
  email: string | null;
  image: string | null;
  roles: string[];
};

/** What the token and the session have under the same names. */
type Facts = {
  /** A provider's id, `password` or `passkey`. */
  provider: string;
  claims: Claims;
  /** The names of the stale claims, if there are any. Of these, `claims` has only a name, a picture and a locale. */
  staleClaims?: string[];
  /** The administrator who is acting as this user, if one is. */
  impersonator?: { id: string };
  /** Only with the provider's EXPOSE_TOKEN. */
  accessToken?: string;
  accessTokenExpires?: string | null;
  tokenError?: "not_connected" | "reconnect_required" | "scope_required" | "provider_unavailable";
  expires: string;
};

/** What Lanyard's callbacks give, before the owner's. */
export type BaseSession = Facts & FeatureKeys & { user: SessionUser };
export type BaseToken = Facts &
  FeatureKeys &
  Omit<SessionUser, "id" | "image"> & { sub: string; picture: string | null };

/** What `getSession()`, `auth()`, `useSession()` and GET /api/auth/session give, with what the owner declares. */
export type Session = BaseSession & AuthJsSession;
export type Token = BaseToken & JWT;

// `Session.user` is in session-user.d.mts.
declare module "next-auth" {
  interface Session extends Facts, FeatureKeys {}
  interface User extends Partial<Pick<SessionUser, "roles">> {}
}

export function shapeClaims(claims: Claim[]): Pick<Facts, "claims" | "staleClaims"> {
  return { claims: sessionValues(claims), ...ifAny(staleNames(claims)) };
}

const ifAny = (staleClaims: string[]) => (staleClaims.length > 0 ? { staleClaims } : {});

/** Leaves out the claims that stay on the server, also where a callback has copied the token. */
export function forBrowser(session: Session): Session {
  const hasSecret = Object.entries(session.claims ?? {}).some(([name, value]) => isServerOnly(name, value));
  if (config().serverOnlyClaims.length === 0 && !hasSecret) return session;
  return JSON.parse(JSON.stringify(session), (key, value) => {
    if (key === "claims" && isJsonObject(value)) return publicClaims(value);
    if (key !== "staleClaims" || !Array.isArray(value)) return value;
    return ifAny(value.filter((name) => !isServerOnly(name))).staleClaims;
  });
}
