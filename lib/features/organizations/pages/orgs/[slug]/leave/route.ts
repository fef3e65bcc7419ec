import * as z from "zod";
import { memberForm } from "@/lib/features/organizations/guards";
import { removeMember } from "@/lib/features/organizations/members";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { resultUrl } from "@/lib/http/refusal";

export const POST = memberForm(
  { page: "", inPerson: true },
  z.object({}),
  async (_form, { organization, user, page }, { ip }) => {
    const result = await removeMember(organization.id, user.id, { actor: user.id, ip });
    return resultUrl(result.ok ? lanyardPath("/orgs") : page, result, "member_left");
  },
);
