import { db } from "@/lib/platform/db/client";
import { listSharedGrants } from "../grants/list";
import { ORGANIZATION } from "../membership";

/** What the site's administrators see of one organization. */
export async function findOverview(slug: string) {
  const organization = await db().organization.findUnique({
    where: { slug },
    select: {
      ...ORGANIZATION,
      createdAt: true,
      domains: { select: { name: true, verifiedName: true }, orderBy: { name: "asc" } },
      connection: { select: { isOn: true, openId: { select: { issuer: true } } } },
    },
  });
  if (!organization) return null;
  const members = await db().member.count({ where: { organizationId: organization.id } });
  return { ...organization, members, sharedGrants: await listSharedGrants(organization.id) };
}
