import type { z } from "zod";
import { errorResponse } from "@/lib/http/error-response";
import { type FormOptions, isSameOrigin } from "@/lib/http/form-route";
import { type Answer, route } from "@/lib/http/route";
import type { Visit } from "@/lib/http/visit";
import { loadSession } from "@/lib/sessions/read";
import { type NeedsOfForm, signedInForm } from "@/lib/sessions/signed-in-form";
import { checkMember, type Member, type MemberAccess } from "./check-member";
import { organizationUrl } from "./membership";
import type { Permission } from "./options";

/** `page` is the path of the form's page below /orgs/<slug>, such as "/members" or "/projects/[id]". */
export type FormNeeds<Form> = NeedsOfForm<Form> & FormOptions & { page: string; permission?: Permission };

/** Beside the member, it gets `page`, the whole path of the form's page, and the route's `params`. */
export type FormHandler<Form> = (
  form: Form,
  member: Member & { page: string; params: Record<string, string> },
  visit: Visit,
  request: Request,
) => Promise<Answer>;

export type RouteHandler<Params> = (request: Request, member: Member, params: Params) => Promise<Answer>;

export function guardForm<Form>(
  params: { slug: string } & Record<string, string>,
  { page: path, permission, ...needs }: FormNeeds<Form>,
  schema: z.ZodType<Form>,
  handle: FormHandler<Form>,
) {
  const { slug } = params;
  const filled = path.replace(/\[(\w+)\]/g, (segment, name: string) => {
    if (params[name] === undefined)
      throw new Error(`memberForm's page has ${segment}, but its route is in no such folder.`);
    return encodeURIComponent(params[name]);
  });
  const page = organizationUrl(slug, filled);
  return signedInForm({ page, ...needs }, schema, async (form, signedIn, visit, request) => {
    const access = await checkMember(signedIn, slug, permission, { page, ip: visit.ip });
    if (access.kind === "allowed") return handle(form, { ...access.member, page, params }, visit, request);
    return access.kind === "elsewhere" ? access.url : turnAway(request, access);
  });
}

export function guardRoute<Params extends { slug: string }>(
  permission: Permission | undefined,
  handle: RouteHandler<Params>,
) {
  return route<Params>(async (request, visit, params) => {
    if (!["GET", "HEAD"].includes(request.method) && !isSameOrigin(request)) {
      return errorResponse(request, 403, "cross_origin", `The request came from ${request.headers.get("origin")}.`);
    }
    const signedIn = await loadSession(visit);
    if (!signedIn) return errorResponse(request, 401, "not_signed_in", "The request has no session.");
    const page = new URL(request.url).pathname;
    const access = await checkMember(signedIn, params.slug, permission, { page, ip: visit.ip });
    if (access.kind !== "allowed") return turnAway(request, access);
    return handle(request, access.member, params);
  });
}

function turnAway(request: Request, { kind }: MemberAccess): Response {
  return kind === "not_found"
    ? errorResponse(request, 404, "no_such_organization", "The user is a member of no organization with that slug.")
    : errorResponse(request, 403, "organization_forbidden", "The member may not do that.");
}
