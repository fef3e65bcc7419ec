import * as z from "zod";
import { memberForm } from "@/lib/auth";
import { directoryNeeds, removeDirectory } from "@/lib/features/organizations/directory/manage";
import { resultUrl } from "@/lib/http/refusal";

export const POST = memberForm(directoryNeeds, z.object({}), async (_form, { organization, user, page }, { ip }) =>
  resultUrl(page, await removeDirectory(organization.id, { actor: user.id, ip }), "directory_removed"),
);
