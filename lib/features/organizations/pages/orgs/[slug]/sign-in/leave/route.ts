import * as z from "zod";
import { featureRoute, signedInForm } from "@/lib/auth";
import { removeMember } from "@/lib/features/organizations/members";
import { organizationUrl } from "@/lib/features/organizations/membership";
import { heldBy } from "@/lib/features/organizations/session";
import { isInReach } from "@/lib/features/organizations/sso/rules";
import { errorResponse } from "@/lib/http/error-response";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { resultUrl } from "@/lib/http/refusal";

// A member who is suspended, or cannot meet an organization's sign-in rules, may still leave it, so this is no `memberForm`.
export const POST = featureRoute("organizations", async (request, context: { params: Promise<{ slug: string }> }) => {
  const { slug } = await context.params;
  const page = organizationUrl(slug, "/sign-in");
  return signedInForm({ page, inPerson: true }, z.object({}), async (_form, signedIn, { ip }) => {
    const found = heldBy(signedIn).find((each) => each.slug === slug && isInReach(signedIn, each));
    if (!found) return errorResponse(request, 404, "no_such_organization", "The session opens no such organization.");
    const result = await removeMember(found.id, signedIn.user.id, { actor: signedIn.user.id, ip });
    return resultUrl(result.ok ? lanyardPath("/orgs") : page, result, "member_left");
  })(request, context);
});
