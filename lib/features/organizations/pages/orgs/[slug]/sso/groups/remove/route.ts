import { groupForm, ssoForm } from "@/lib/features/organizations/sso/forms";
import { unmapGroup } from "@/lib/features/organizations/sso/manage-groups";

export const POST = ssoForm("group_unmapped", groupForm, (organizationId, { group }, by) =>
  unmapGroup(organizationId, group, by),
);
