import * as z from "zod";
import { memberForm } from "@/lib/features/organizations/guards";
import { deleteOrganization } from "@/lib/features/organizations/organizations";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { refuse, resultUrl } from "@/lib/http/refusal";

export const POST = memberForm(
  { page: "", permission: "organization:delete", recent: true },
  z.object({ slug: field.text }),
  async ({ slug }, { organization, user, page }, { ip }) => {
    const result =
      slug.trim().toLowerCase() === organization.slug
        ? await deleteOrganization(organization.id, { actor: user.id, ip })
        : refuse("slug_differs", { field: "slug" });
    return resultUrl(result.ok ? lanyardPath("/orgs") : page, result, "organization_deleted");
  },
);
