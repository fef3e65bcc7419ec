import * as z from "zod";
import { memberForm } from "@/lib/features/organizations/guards";
import { withdrawMemberInvitation } from "@/lib/features/organizations/invitations";
import { field } from "@/lib/http/form-route";
import { resultUrl } from "@/lib/http/refusal";

export const POST = memberForm(
  { page: "/members", permission: "members:manage", inPerson: true },
  z.object({ id: field.text }),
  async ({ id }, { organization, user, page }, { ip }) => {
    const result = await withdrawMemberInvitation(organization.id, { id }, { actor: user.id, ip });
    return resultUrl(page, result, "invitation_withdrawn");
  },
);
