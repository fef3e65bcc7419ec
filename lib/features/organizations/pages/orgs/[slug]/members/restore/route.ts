import * as z from "zod";
import { memberForm } from "@/lib/features/organizations/guards";
import { organizationUrl } from "@/lib/features/organizations/membership";
import { liftSuspension } from "@/lib/features/organizations/sso/suspension";
import { field } from "@/lib/http/form-route";
import { resultUrl } from "@/lib/http/refusal";

export const POST = memberForm(
  { page: "/members", permission: "sso:manage", recent: true },
  z.object({ userId: field.text }),
  async ({ userId }, { organization, user, page }, { ip }) => {
    const result = await liftSuspension(organization.id, userId, { actor: user.id, ip });
    // An owner who lifts their own suspension does so from the one page that they have.
    return resultUrl(userId === user.id ? organizationUrl(organization.slug, "/sso") : page, result, "member_restored");
  },
);
