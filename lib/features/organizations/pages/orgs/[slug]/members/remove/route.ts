import * as z from "zod";
import { memberForm } from "@/lib/features/organizations/guards";
import { removeMember } from "@/lib/features/organizations/members";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { resultUrl } from "@/lib/http/refusal";
import { withQuery } from "@/lib/http/urls";

export const POST = memberForm(
  { page: "/members", permission: "members:manage", inPerson: true },
  z.object({ userId: field.text, after: field.text }),
  async ({ userId, after }, { organization, user, page }, { ip }) => {
    const result = await removeMember(organization.id, userId, { actor: user.id, ip });
    if (result.ok && userId === user.id) return resultUrl(lanyardPath("/orgs"), result, "member_left");
    return resultUrl(withQuery(page, { after: after.slice(0, 200) || undefined }), result, "member_removed");
  },
);
