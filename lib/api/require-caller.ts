import { bearerOf } from "@/lib/http/bearer";
import { refuseOtherOrigin } from "@/lib/http/cors";
import { noteSender } from "@/lib/http/current-request";
import { refusalJson } from "@/lib/http/json-answer";
import { refuse } from "@/lib/http/refusal";
import { ThrownAnswer } from "@/lib/http/thrown-answer";
import { Visit } from "@/lib/http/visit";
import type { Role } from "@/lib/platform/config/declared";
import { identifyByCookie } from "./by-cookie";
import { identifyByJwt } from "./by-jwt";
import { coversUrl, identifyByToken } from "./by-token";
import type { Caller, CallerOrganization, Identified } from "./caller";
import { challenge } from "./challenge";
import { checkOrganization } from "./organization";
import { neededScopes } from "./scopes";

export type CallerNeeds = {
  /** The caller must have all of them. An empty list lets in every key and every app that a user has allowed. */
  scope: string | string[];
  role?: Role;
} & (
  | { organization?: never; permission?: never }
  | {
      /** The slug of an organization in which the caller must be allowed to act. */
      organization: string;
      permission?: string;
    }
);

/**
 * The guard of an API route. It takes a session cookie, the app's JWT or a feature's token. It throws its refusal, so
 * call it inside `route` and outside any `try`: 401 `not_signed_in` or `invalid_token`, 403 `insufficient_scope`,
 * `forbidden`, `organization_forbidden` or `origin_not_allowed`, or 404 `no_such_organization`.
 */
export function requireCaller(
  request: Request,
  needs: CallerNeeds & { organization: string },
): Promise<Caller & { organization: CallerOrganization }>;
export function requireCaller(request: Request, needs: CallerNeeds): Promise<Caller>;
export async function requireCaller(request: Request, needs: CallerNeeds): Promise<Caller> {
  const { scope, role, organization: slug = "", permission } = needs;
  const needed = neededScopes(scope);
  const identified = await identify(request);
  const { caller } = identified;
  if (!needed.every((name) => caller.scopes.includes(name))) {
    throw new ThrownAnswer(challenge("insufficient_scope", { scope: needed.join(" ") }));
  }
  if (role !== undefined && !caller.user.roles.includes(role)) {
    throw new ThrownAnswer(refusalJson(403, refuse("forbidden", { cause: `${caller.user.id} lacks ${role}.` })));
  }
  // A slug that turns out to be undefined must not lift the check.
  if (!("organization" in needs) && permission === undefined) return caller;

  const checked = await checkOrganization(identified, { slug, permission, request });
  if (!checked.ok) throw new ThrownAnswer(refusalJson(checked.error === "no_such_organization" ? 404 : 403, checked));
  return { ...caller, organization: checked.organization };
}

/** Who sent the request, by its bearer token or else its cookie. It throws the 401. */
export async function identify(request: Request): Promise<Identified> {
  const token = bearerOf(request);
  // A cookie does not rescue a bad token.
  if (token !== undefined) {
    const byToken = await identifyByToken(token, coversUrl(request.url));
    const identified = byToken === undefined ? await identifyByJwt(token) : byToken;
    if (!identified) throw new ThrownAnswer(challenge("invalid_token"));
    noteSender(identified.caller);
    return identified;
  }

  const visit = new Visit(request.headers);
  const refused = visit.cookie("session") && !["GET", "HEAD"].includes(request.method) && refuseOtherOrigin(request);
  if (refused) throw new ThrownAnswer(refused);
  const identified = await identifyByCookie(visit);
  if (!identified) throw new ThrownAnswer(challenge("not_signed_in"));
  return identified;
}
