import * as z from "zod";
import { memberForm } from "@/lib/features/organizations/guards";
import { handOver } from "@/lib/features/organizations/members";
import { field } from "@/lib/http/form-route";
import { resultUrl } from "@/lib/http/refusal";

export const POST = memberForm(
  { page: "", recent: true },
  z.object({ email: field.text }),
  async ({ email }, { organization, user, page }, { ip }) => {
    const result = await handOver(organization.id, email, { actor: user.id, ip });
    return resultUrl(page, result, "organization_handed_over");
  },
);
