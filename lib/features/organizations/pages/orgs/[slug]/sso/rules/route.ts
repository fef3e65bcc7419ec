import { rulesForm, ssoForm } from "@/lib/features/organizations/sso/forms";
import { setRules } from "@/lib/features/organizations/sso/manage-rules";

export const POST = ssoForm("sso_rules_saved", rulesForm, setRules);
