import { randomBytes, randomUUID } from "node:crypto";
import { defineLimit } from "@/lib/http/limits/limit";
import { type Result, refuse } from "@/lib/http/refusal";
import { emit } from "@/lib/jobs/events/emit";
import { db, type Transaction } from "@/lib/platform/db/client";
import { isProgram } from "@/lib/users/audit/find-events";
import { parseName } from "@/lib/users/name";
import { auditOrganization } from "./audit";
import { type By, changeOrganization, isImpersonated } from "./change";
import { beforeDeletion } from "./consequences";
import { eventUser } from "./events";
import { askBeforeCreating } from "./hooks";
import { addMember, checkRoomInUser } from "./member-rows";
import type { Organization } from "./membership";
import { OWNER } from "./options";

const MAX_NAME_LENGTH = 80;

const byCreator = defineLimit({ name: "organizations-creator", on: "requests", max: 100, minutes: 60 });

/** One line, of which something shows. */
function parseOrganizationName(text: string): Result<{ name: string }> {
  // It stands in mail to strangers, where it must not turn the text around it.
  const name = parseName(text.replace(/\p{Bidi_Control}/gu, " "));
  const isValid = name !== undefined && name.length <= MAX_NAME_LENGTH;
  return isValid ? { ok: true, name } : refuse("invalid_organization_name", { field: "name" });
}

function parseSlug(text: string): Result<{ slug: string }> {
  const slug = text.trim().toLowerCase();
  if (!/^[a-z\d][a-z\d-]{0,46}[a-z\d]$/.test(slug)) return refuse("invalid_slug", { field: "slug" });
  // /orgs/new is a page of its own.
  return slug === "new" ? refuse("slug_taken", { field: "slug" }) : { ok: true, slug };
}

/** The name as a slug if it makes one, and then the same with a random ending. */
function slugsFor(name: string): string[] {
  const words =
    name
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .slice(0, 40)
      .match(/[a-z\d]+/g) ?? [];
  return [words, [...words, randomBytes(3).toString("hex")]]
    .map((parts) => parts.join("-"))
    .filter((slug) => parseSlug(slug).ok);
}

/** Without a slug, it makes one from the name. */
export async function createOrganization(
  form: { name: string; slug?: string },
  ownerId: string,
  by: By = { actor: ownerId },
): Promise<Result<{ organization: Organization }>> {
  if (isImpersonated(by)) return refuse("impersonating");
  const named = parseOrganizationName(form.name);
  if (!named.ok) return named;
  const { name } = named;
  const chosen = form.slug === undefined ? undefined : parseSlug(form.slug);
  if (chosen && !chosen.ok) return chosen;
  const allowed = await byCreator.spend(isProgram(by.actor) ? null : by.actor);
  if (!allowed.ok) return allowed;
  const welcome = await askBeforeCreating(ownerId, name);
  if (!welcome.ok) return welcome;

  return db().$transaction(async (tx) => {
    const room = await checkRoomInUser(tx, ownerId);
    if (!room.ok) return room;
    // With no slug to clash, a form that is sent twice would make two.
    const isRepeat =
      !chosen && (await tx.member.count({ where: { userId: ownerId, role: OWNER, organization: { name } } }));
    if (isRepeat) return refuse("organization_exists", { field: "name" });
    const organization = await insertOrganization(tx, name, chosen ? [chosen.slug] : slugsFor(name));
    if (!organization) return refuse("slug_taken", { field: "slug" });

    const details = { name: organization.name };
    await auditOrganization(organization, { type: "organization_created", userId: ownerId, ...by, details }, tx);
    await emit(tx, "organizationCreated", ownerId, { organization });
    await addMember(tx, organization.id, { userId: ownerId, role: OWNER }, by, null);
    return { ok: true, organization };
  });
}

/** With the first of the slugs that is free. */
async function insertOrganization(tx: Transaction, name: string, slugs: string[]): Promise<Organization | undefined> {
  for (const slug of slugs) {
    const data = { id: randomUUID(), slug, name };
    if ((await tx.organization.createMany({ data, skipDuplicates: true })).count > 0) return data;
  }
}

export async function renameOrganization(id: string, typed: string, by: By): Promise<Result> {
  const named = parseOrganizationName(typed);
  if (!named.ok) return named;
  return changeOrganization(id, by, "organization:rename", async (tx, { organization: before }) => {
    if (before.name === named.name) return { ok: true };
    const organization = { ...before, name: named.name };
    await tx.organization.update({ where: { id }, data: { name: named.name } });
    const details = { from: before.name, to: named.name };
    await auditOrganization(organization, { type: "organization_renamed", ...actedBy(by), details }, tx);
    await emit(tx, "organizationRenamed", eventUser(by.actor), { organization, previousName: before.name });
    return { ok: true };
  });
}

export function deleteOrganization(id: string, by: By): Promise<Result> {
  return changeOrganization(id, by, "organization:delete", async (tx, { organization }) => {
    await dropOrganization(tx, organization, by);
    return { ok: true };
  });
}

/** The caller holds its lock. Its audit events stay, for the site's administrators. */
export async function dropOrganization(tx: Transaction, organization: Organization, by: By): Promise<void> {
  await beforeDeletion(tx, organization);
  await tx.organization.delete({ where: { id: organization.id } });
  await auditOrganization(organization, { type: "organization_deleted", ...actedBy(by) }, tx);
  await emit(tx, "organizationDeleted", eventUser(by.actor), { organization });
}

const actedBy = (by: By) => ({ ...by, userId: isProgram(by.actor) ? null : by.actor });
