import * as z from "zod";
import { organizationUrl } from "@/lib/features/organizations/membership";
import { createOrganization } from "@/lib/features/organizations/organizations";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl, refusalUrl } from "@/lib/http/refusal";
import { withReturnTo } from "@/lib/http/urls";
import { featureRoute } from "@/lib/platform/features";
import { signedInForm } from "@/lib/sessions/signed-in-form";

const page = lanyardPath("/orgs/new");
const schema = z.object({ name: field.text, slug: field.text });

export const POST = featureRoute(
  "organizations",
  signedInForm({ page, inPerson: true }, schema, async (form, { user, limited }, { ip }) => {
    if (limited) return withReturnTo(lanyardPath("/confirm"), page);
    const created = await createOrganization(form, user.id, { actor: user.id, ip });
    if (!created.ok) return refusalUrl(page, created);
    return noticeUrl(organizationUrl(created.organization.slug), "organization_created");
  }),
);
