import type { Prisma } from "#prisma-client";
import { db } from "@/lib/platform/db/client";
import { findUserId } from "@/lib/users/find-user";
import { ORGANIZATION } from "../membership";

const PAGE_SIZE = 50;
const MAX_TEXT_LENGTH = 320;

/** One page in the order of slugs. `next` is the `after` of the following page. */
export async function searchOrganizations(text = "", { after }: { after?: string } = {}) {
  const found = await db().organization.findMany({
    where: { slug: { gt: after }, ...(await matching(text.trim().slice(0, MAX_TEXT_LENGTH))) },
    select: { ...ORGANIZATION, createdAt: true },
    orderBy: { slug: "asc" },
    take: PAGE_SIZE + 1,
  });
  const page = found.slice(0, PAGE_SIZE);
  // Prisma's own `_count` would count the members of every organization.
  const counts = await db().member.groupBy({
    by: ["organizationId"],
    where: { organizationId: { in: page.map(({ id }) => id) } },
    _count: true,
  });
  const membersOf = new Map(counts.map(({ organizationId, _count }) => [organizationId, _count]));
  return {
    organizations: page.map((each) => ({ ...each, members: membersOf.get(each.id) ?? 0 })),
    next: found.length > PAGE_SIZE ? page.at(-1)?.slug : undefined,
  };
}

/** A part of the name or the slug, the id, or a member's id or whole email address. */
async function matching(text: string): Promise<Prisma.OrganizationWhereInput> {
  if (!text) return {};
  const userId = await findUserId(text);
  const memberships = userId ? await db().member.findMany({ where: { userId } }) : [];
  const ids = [text, ...memberships.map(({ organizationId }) => organizationId)];
  // Prisma passes the wildcards of LIKE on as they are.
  const part = { contains: text.replace(/[\\%_]/g, "\\$&"), mode: "insensitive" } as const;
  return { OR: [{ id: { in: ids } }, { slug: part }, { name: part }] };
}
