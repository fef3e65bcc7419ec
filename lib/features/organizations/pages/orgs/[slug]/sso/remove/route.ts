import * as z from "zod";
import { ssoForm } from "@/lib/features/organizations/sso/forms";
import { removeConnection } from "@/lib/features/organizations/sso/manage-connection";

export const POST = ssoForm("sso_removed", z.object({ id: z.string().max(100) }), (organizationId, { id }, by) =>
  removeConnection(organizationId, id, by),
);
