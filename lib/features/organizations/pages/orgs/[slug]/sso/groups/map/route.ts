import { groupForm, ssoForm } from "@/lib/features/organizations/sso/forms";
import { mapGroup } from "@/lib/features/organizations/sso/manage-groups";

export const POST = ssoForm("group_mapped", groupForm, mapGroup);
