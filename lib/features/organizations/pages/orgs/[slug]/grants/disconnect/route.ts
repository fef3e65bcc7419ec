import * as z from "zod";
import { disconnect } from "@/lib/features/organizations/grants/end";
import { memberForm } from "@/lib/features/organizations/guards";
import { field } from "@/lib/http/form-route";
import { resultUrl } from "@/lib/http/refusal";

export const POST = memberForm(
  { page: "/grants", permission: "grants:manage", recent: true },
  z.object({ id: field.text }),
  async ({ id }, { organization, user, page }, { ip }) =>
    resultUrl(page, await disconnect(organization.id, id, { actor: user.id, ip }), "grant_disconnected"),
);
