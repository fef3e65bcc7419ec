import { db } from "@/lib/platform/db/client";
import { ORGANIZATION } from "./membership";

export async function exportUser(userId: string) {
  const memberships = await db().member.findMany({
    where: { userId },
    select: { role: true, createdAt: true, organization: { select: ORGANIZATION } },
    orderBy: { createdAt: "asc" },
  });
  return {
    organizations: memberships.map(({ organization, role, createdAt }) => ({
      ...organization,
      role,
      joinedAt: createdAt,
    })),
  };
}
