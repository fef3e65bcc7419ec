import * as z from "zod";
import { ssoForm } from "@/lib/features/organizations/sso/forms";
import { turnOff } from "@/lib/features/organizations/sso/manage-connection";

export const POST = ssoForm("sso_turned_off", z.object({}), (organizationId, _form, by) => turnOff(organizationId, by));
