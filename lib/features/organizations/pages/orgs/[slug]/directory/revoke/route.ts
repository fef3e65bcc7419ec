import * as z from "zod";
import { memberForm } from "@/lib/auth";
import { directoryNeeds, revokeToken } from "@/lib/features/organizations/directory/manage";
import { resultUrl } from "@/lib/http/refusal";

const form = z.object({ id: z.string().max(255) });

export const POST = memberForm(directoryNeeds, form, async ({ id }, { organization, user, page }, { ip }) =>
  resultUrl(page, await revokeToken(organization.id, id, { actor: user.id, ip }), "directory_token_revoked"),
);
