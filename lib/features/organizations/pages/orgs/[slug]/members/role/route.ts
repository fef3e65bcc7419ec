import * as z from "zod";
import { memberForm } from "@/lib/features/organizations/guards";
import { setMemberRole } from "@/lib/features/organizations/members";
import { field } from "@/lib/http/form-route";
import { resultUrl } from "@/lib/http/refusal";
import { withQuery } from "@/lib/http/urls";

export const POST = memberForm(
  { page: "/members", permission: "members:manage", recent: true },
  z.object({ userId: field.text, role: field.text, after: field.text }),
  async ({ userId, role, after }, { organization, user, page }, { ip }) => {
    const result = await setMemberRole(organization.id, userId, role, { actor: user.id, ip });
    const notice = result.ok && result.isRaised ? "member_role_by_group" : "member_role_changed";
    return resultUrl(withQuery(page, { after: after.slice(0, 200) || undefined }), result, notice);
  },
);
