import { connectionForm, ssoForm } from "@/lib/features/organizations/sso/forms";
import { saveConnection } from "@/lib/features/organizations/sso/manage-connection";

export const POST = ssoForm("sso_saved", connectionForm, saveConnection);
