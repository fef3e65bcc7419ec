import * as z from "zod";
import { organizationHome } from "@/lib/features/organizations/membership";
import { createOrganization } from "@/lib/features/organizations/organizations";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { refusalUrl } from "@/lib/http/refusal";
import { withReturnTo } from "@/lib/http/urls";
import { featureRoute } from "@/lib/platform/features";
import { signedInForm } from "@/lib/sessions/signed-in-form";

const page = ({ returnTo }: { returnTo?: string }) => withReturnTo(lanyardPath("/orgs/new"), returnTo);
const schema = z.object({ name: field.text, slug: field.text, returnTo: field.givenReturnTo });

export const POST = featureRoute(
  "organizations",
  signedInForm({ page, inPerson: true }, schema, async (form, { user, limited }, { ip }) => {
    if (limited) return withReturnTo(lanyardPath("/confirm"), page(form));
    const created = await createOrganization(form, user.id, { actor: user.id, ip });
    if (!created.ok) return refusalUrl(page(form), created);
    return form.returnTo ?? organizationHome(created.organization, "organization_created");
  }),
);
