import type { VerifiedBearer } from "@/lib/api/jwt/jwt";
import type { Result } from "@/lib/http/refusal";
import type { Claims } from "@/lib/platform/config/declared";
import type { SignedIn } from "@/lib/sessions/load";
import type { SessionUser } from "@/lib/sessions/shape";
import type { Holder } from "./bearer-token";

export type CallerOrganization = { id: string; slug: string; name: string; role: string };

/** Who is behind a request to an API route. It is not a session, and never counts as a recent authentication. */
export type Caller = {
  /** `session`, `jwt`, or the name of the feature that issued the token, such as `apiKeys`. */
  via: string;
  /** As they are now, whatever the scopes. */
  user: SessionUser;
  /** Without the stale ones. `serverOnlyClaims` are among them. */
  claims: Claims;
  scopes: string[];
  /** The one that the guard named, else the one that the key is for. `role` is the user's, as it is now. */
  organization: CallerOrganization | null;
  /** The OAuth client that holds the token. */
  clientId?: string;
  /** The administrator who is acting as this user, if one is. */
  impersonator?: { id: string };
};

/** A caller, with what a guard needs besides. */
export type Identified = {
  caller: Caller;
  /** For a cookie. */
  signedIn?: SignedIn;
  /** For a JWT. */
  bearer?: VerifiedBearer;
  /** What the features' `sessionKey`s have read for the user. */
  ofFeatures?: SignedIn["ofFeatures"];
};

/** The organization that a token is for, by its id, or the one that a request names, by its slug. */
export type WantedOrganization =
  { id: string; holder?: Holder | null } | { slug: string; permission?: string; request: Request };

/** Gives the organization if the caller may act in it now. */
export type OrganizationCheck = (
  identified: Identified,
  wanted: WantedOrganization,
) => Promise<Result<{ organization: CallerOrganization }>>;
