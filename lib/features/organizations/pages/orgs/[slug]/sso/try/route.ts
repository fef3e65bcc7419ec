import * as z from "zod";
import { memberForm } from "@/lib/auth";
import { ssoNeeds } from "@/lib/features/organizations/sso/forms";
import { startTrial } from "@/lib/features/organizations/sso/start";

export const POST = memberForm(ssoNeeds, z.object({}), (_form, { organization, page }, visit) =>
  startTrial(organization.id, page, visit),
);
