import { headers } from "next/headers";
import { forbidden, notFound, redirect } from "next/navigation";
import { storableText } from "@/lib/http/json";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { pageVisit } from "@/lib/http/page-visit";
import { absoluteUrl, withQuery, withReturnTo } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import type { Needs } from "@/lib/sessions/access";
import type { SignedIn } from "@/lib/sessions/load";
import { currentPath, requireSignedIn } from "@/lib/sessions/page-guard";
import { showNotFound } from "@/lib/ui/show-not-found";
import { findOpenInvitations } from "@/lib/users/invitations/find";
import { targetOf } from "./audit";
import { checkMember, type Member } from "./check-member";
import { findOrganization } from "./membership";
import type { Permission } from "./options";

export async function guardPage(slug: string, permission?: Permission, needs?: Needs): Promise<Member> {
  const signedIn = await requireSignedIn(needs);
  const page = await currentPath();
  const access = await checkMember(signedIn, slug, permission, { page, ip: (await pageVisit()).ip });
  if (access.kind === "allowed") return access.member;
  if (access.kind === "elsewhere") redirect(absoluteUrl(access.url));

  // Next.js draws what is thrown only with JavaScript, so a browser's tab is sent to a page with the same status.
  const isTab = (await headers()).get("sec-fetch-dest") === "document";
  if (access.kind === "not_found") {
    if (!isTab) notFound();
    const next = await explainAbsence(signedIn, slug, page);
    return next ? redirect(absoluteUrl(next)) : showNotFound();
  }
  return isTab ? redirect(absoluteUrl(lanyardPath("/forbidden"))) : forbidden();
}

/** The page for one who is no member, but is invited or was one. Anybody else must not learn that the organization exists. */
export async function explainAbsence({ user }: SignedIn, slug: string, page: string): Promise<string | undefined> {
  const organization = await findOrganization({ slug: storableText(slug ?? "") });
  if (!organization) return undefined;
  const [invitation] = await findOpenInvitations(user.email, db(), { target: targetOf(organization) });
  if (invitation) return withReturnTo(lanyardPath("/invitations"), page);
  const wasMember = await db().removedMember.count({ where: { organizationId: organization.id, userId: user.id } });
  return wasMember ? withQuery(lanyardPath("/orgs"), { error: "no_longer_member" }) : undefined;
}
