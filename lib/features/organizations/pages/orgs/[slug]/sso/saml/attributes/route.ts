import { saveAttributes } from "@/lib/features/organizations/saml/manage";
import { attributesForm, ssoForm } from "@/lib/features/organizations/sso/forms";

export const POST = ssoForm("sso_saved", attributesForm, saveAttributes);
