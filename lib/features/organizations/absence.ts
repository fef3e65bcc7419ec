import { storableText } from "@/lib/http/json";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { withQuery, withReturnTo } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import type { SignedIn } from "@/lib/sessions/load";
import { findOpenInvitations } from "@/lib/users/invitations/find";
import { targetOf } from "./audit";
import { findOrganization } from "./membership";

/** The page for one who is no member, but is invited or was one. Anybody else must not learn that the organization exists. */
export async function explainAbsence({ user }: SignedIn, slug: string, page: string): Promise<string | undefined> {
  const organization = await findOrganization({ slug: storableText(slug ?? "") });
  if (!organization) return undefined;
  const [invitation] = await findOpenInvitations(user.email, db(), { target: targetOf(organization) });
  if (invitation) return withReturnTo(lanyardPath("/invitations"), page);
  const wasMember = await db().removedMember.count({ where: { organizationId: organization.id, userId: user.id } });
  return wasMember ? withQuery(lanyardPath("/orgs"), { error: "no_longer_member" }) : undefined;
}
