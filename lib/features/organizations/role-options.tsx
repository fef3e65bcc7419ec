import { useT } from "#texts";
import { isAbove, listRoles, roleName } from "./roles";

/** The roles that a member with the role `own` may give. */
export function RoleOptions({ own }: { own: string }) {
  const t = useT();
  return listRoles()
    .filter((role) => !isAbove(role, own))
    .map((role) => (
      <option key={role} value={role}>
        {roleName(role, t)}
      </option>
    ));
}
