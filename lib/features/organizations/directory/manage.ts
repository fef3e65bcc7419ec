// What an owner does on the directory page.

import { type Result, refuse } from "@/lib/http/refusal";
import { shownOnce } from "@/lib/http/show-once";
import { hashToken, randomToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import type { By } from "../change";
import type { Organization } from "../membership";
import { checkOffered } from "../plans";
import { changeSso } from "../sso/change";
import { connectionIdOf, verifiedDomains } from "../sso/connection";
import { syncOrganization } from "../sso/group-roles";

const MAX_TOKENS = 5;

export const directoryNeeds = { page: "/directory", permission: "sso:manage", recent: true } as const;

export const newToken = shownOnce<{ organizationId: string; token: string }>("new-scim-token");

/** A plan without a directory refuses to begin one. A token that exists can still be replaced. */
export async function checkDirectoryOffered(organization: Organization): Promise<Result> {
  const hasToken = await db().scimToken.count({ where: { organizationId: organization.id } });
  return hasToken ? { ok: true } : checkOffered(organization, "directory");
}

/** The others go on working, so that a token can be replaced with no gap. */
export async function createToken(organization: Organization, by: By): Promise<Result<{ token: string }>> {
  const offered = await checkDirectoryOffered(organization);
  if (!offered.ok) return offered;
  const organizationId = organization.id;
  const token = `lys_${randomToken()}`;
  const ending = token.slice(-4);
  const result = await changeSso(organizationId, by, async (tx, { audit }) => {
    if ((await verifiedDomains(organizationId, tx)).length === 0) return refuse("directory_no_domain");
    if ((await tx.scimToken.count({ where: { organizationId } })) >= MAX_TOKENS) return refuse("directory_tokens");
    await tx.scimDirectory.createMany({ data: { organizationId }, skipDuplicates: true });
    await tx.scimToken.create({ data: { organizationId, hash: hashToken(token), ending, createdBy: by.actor } });
    return audit("directory_token_created", { ending });
  });
  return result.ok ? { ok: true, token } : result;
}

export function revokeToken(organizationId: string, id: string, by: By): Promise<Result> {
  return changeSso(organizationId, by, async (tx, { audit }) => {
    const token = await tx.scimToken.findUnique({ where: { id, organizationId } });
    if (!token) return { ok: true };
    await tx.scimToken.delete({ where: { id } });
    return audit("directory_token_revoked", { ending: token.ending });
  });
}

/** Forgets all that the directory has sent. Those whom it deactivated stay suspended until the provider signs them in. */
export async function removeDirectory(organizationId: string, by: By): Promise<Result> {
  const result = await changeSso(organizationId, by, async (tx, { audit }) => {
    if (await tx.scimToken.count({ where: { organizationId } })) return refuse("directory_in_use");
    const { count } = await tx.scimDirectory.deleteMany({ where: { organizationId } });
    if (count === 0) return { ok: true };
    const provider = await connectionIdOf(organizationId, tx);
    await tx.accountClaim.deleteMany({ where: { byDirectory: true, account: { provider } } });
    await tx.member.updateMany({
      where: { organizationId, suspendedFor: "deactivated" },
      data: { suspendedFor: "disabled" },
    });
    return audit("directory_removed");
  });
  if (result.ok) await syncOrganization(organizationId);
  return result;
}
