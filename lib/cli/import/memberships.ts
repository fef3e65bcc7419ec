// An organization comes along with the first of its members, and keeps its id.
import { hash } from "node:crypto";
import * as z from "zod";
import type { Transaction } from "@/lib/platform/db/client";
import { featureOptions, isFeatureOn } from "@/lib/platform/features";
import { insert } from "./insert";
import type { Context, Membership, Person } from "./person";
import { readName } from "./profile";
import type { Candidate } from "./read-people";
import type { Row } from "./row";

const ranking = z.object({ roles: z.array(z.string()).default(["owner", "admin", "member"]) });

/** A slug that no other organization has, and that is the same in every run. */
function spareSlug(slug: string, id: string): string {
  return [...(slug.slice(0, 36).match(/[a-z\d]+/g) ?? []), hash("sha256", id).slice(0, 8)].join("-");
}

/** Of several roles, the highest holds. */
export function readMembership(organization: Row, roles: string[], member: Row, context: Context): Membership {
  const id = organization.id("id");
  const written = organization.text("slug") ?? "";
  const isUsable = /^[a-z\d][a-z\d-]{0,46}[a-z\d]$/.test(written) && written !== "new";
  const slug = isUsable ? written : spareSlug(written.toLowerCase(), id);
  if (!isUsable) context.note(member.place, `The slug "${written}" cannot be used here, and becomes "${slug}".`);
  if (!isFeatureOn("organizations")) context.note(member.place, "Turn on features.organizations to use memberships.");

  const known = featureOptions("organizations", ranking).roles.find((role) => roles.includes(role));
  const role = known ?? roles[0] ?? member.fail("role is empty.");
  if (!known)
    context.note(member.place, `The role "${role}" has no rights until features.organizations.roles lists it.`);
  const name = readName(organization, "name", context)?.replace(/\p{Bidi_Control}/gu, "") || slug;
  return {
    organization: { id, slug, name, createdAt: organization.time("createdAt") ?? new Date() },
    role,
    createdAt: member.time("createdAt") ?? new Date(),
  };
}

/** Nobody joins an organization because it has the slug of theirs. */
export async function avoidTakenSlugs(tx: Transaction, batch: Candidate[]): Promise<void> {
  const slugs = batch.flatMap(({ person }) => person.memberships.map(({ organization }) => organization.slug));
  if (slugs.length === 0) return;
  const taken = await tx.organization.findMany({ where: { slug: { in: slugs } }, select: { id: true, slug: true } });
  const holders = new Map(taken.map(({ id, slug }) => [slug, id]));
  for (const { person, notes } of batch) {
    for (const { organization } of person.memberships) {
      const { id, slug } = organization;
      if ((holders.get(slug) ?? id) === id) continue;
      organization.slug = spareSlug(slug, id);
      notes.push([person.place, `The slug "${slug}" is taken, and becomes "${organization.slug}".`]);
    }
  }
}

export async function writeMemberships(tx: Transaction, format: string, people: Person[]): Promise<void> {
  const members = people.flatMap(({ id, memberships }) => memberships.map((each) => ({ ...each, userId: id })));
  if (members.length === 0) return;
  const organizations = new Map(members.map(({ organization }) => [organization.id, organization]));
  const ids = [...organizations.keys()];

  // Each is recorded as a user is, so that one that was deleted here stays deleted.
  const source = `${format} organization`;
  const recorded = await tx.importedUser.findMany({ where: { source, userId: { in: ids } } });
  for (const { userId } of recorded) organizations.delete(userId);
  await insert(tx, "Organization", [...organizations.values()]);
  await insert(
    tx,
    "ImportedUser",
    [...organizations.keys()].map((userId) => ({ source, userId, parts: [] })),
  );

  const found = await tx.organization.findMany({ where: { id: { in: ids } }, select: { id: true } });
  const existing = new Set(found.map(({ id }) => id));
  const rows = members.map(({ organization, ...member }) => ({ ...member, organizationId: organization.id }));
  await insert(
    tx,
    "Member",
    rows.filter(({ organizationId }) => existing.has(organizationId)),
    { skipDuplicates: true },
  );
}
