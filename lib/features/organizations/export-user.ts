import { db } from "@/lib/platform/db/client";
import { scopesOf } from "@/lib/tokens/accounts/grant";
import { ORGANIZATION } from "./membership";

export async function exportUser(userId: string) {
  const memberships = await db().member.findMany({
    where: { userId },
    select: { role: true, createdAt: true, organization: { select: ORGANIZATION } },
    orderBy: { createdAt: "asc" },
  });
  const grants = await db().sharedGrant.findMany({
    where: { userId },
    select: {
      organization: { select: ORGANIZATION },
      provider: true,
      providerAccountId: true,
      label: true,
      scope: true,
      createdAt: true,
    },
    orderBy: { createdAt: "asc" },
  });
  const entries = await db().scimUser.findMany({
    where: { userId },
    select: { organizationId: true, email: true, active: true, attributes: true },
  });
  return {
    ...(entries.length > 0 && { directoryEntries: entries }),
    organizations: memberships.map(({ organization, role, createdAt }) => ({
      ...organization,
      role,
      joinedAt: createdAt,
    })),
    sharedGrants: grants.map(({ scope, ...grant }) => ({ ...grant, scopes: scopesOf({ scope }) })),
  };
}
