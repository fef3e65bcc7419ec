import * as z from "zod";
import { ssoForm } from "@/lib/features/organizations/sso/forms";
import { turnOn } from "@/lib/features/organizations/sso/manage-connection";

export const POST = ssoForm("sso_turned_on", z.object({}), (organizationId, _form, by) => turnOn(organizationId, by));
