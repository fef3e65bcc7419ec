import * as z from "zod";
import { memberForm } from "@/lib/features/organizations/guards";
import { renameOrganization } from "@/lib/features/organizations/organizations";
import { field } from "@/lib/http/form-route";
import { resultUrl } from "@/lib/http/refusal";

export const POST = memberForm(
  { page: "", permission: "organization:rename", inPerson: true },
  z.object({ name: field.text }),
  async ({ name }, { organization, user, page }, { ip }) => {
    const result = await renameOrganization(organization.id, name, { actor: user.id, ip });
    return resultUrl(page, result, "organization_renamed");
  },
);
