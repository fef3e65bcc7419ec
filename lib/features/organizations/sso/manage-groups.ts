import { type Result, refuse } from "@/lib/http/refusal";
import type { By } from "../change";
import { OWNER } from "../options";
import { isAbove, listRoles } from "../roles";
import { changeSso } from "./change";
import { syncOrganization } from "./group-roles";

export const MAX_GROUPS = 100;

/** The roles that a member with this role may let a group give. */
export const mappableRoles = (own: string) => listRoles().filter((role) => role !== OWNER && !isAbove(role, own));

export async function mapGroup(organizationId: string, { group, role }: { group: string; role: string }, by: By) {
  const result = await changeSso(organizationId, by, async (tx, { acting, audit }) => {
    const connectionId = (await tx.connection.findUnique({ where: { organizationId } }))?.id;
    if (!connectionId) return refuse("sso_no_connection");
    if (!mappableRoles(acting.role).some((each) => each === role)) return refuse("group_role", { field: "role" });
    const others = await tx.groupRole.count({ where: { connectionId, group: { not: group } } });
    if (others >= MAX_GROUPS) return refuse("too_many_groups", { field: "group" });
    const where = { connectionId_group: { connectionId, group } };
    await tx.groupRole.upsert({ where, create: { connectionId, group, role }, update: { role } });
    return audit("group_mapped", { group, role });
  });
  if (result.ok) await syncOrganization(organizationId);
  return result;
}

export async function unmapGroup(organizationId: string, group: string, by: By): Promise<Result> {
  const result = await changeSso(organizationId, by, async (tx, { audit }) => {
    const { count } = await tx.groupRole.deleteMany({ where: { group, connection: { organizationId } } });
    return count > 0 ? audit("group_unmapped", { group }) : { ok: true };
  });
  if (result.ok) await syncOrganization(organizationId);
  return result;
}
