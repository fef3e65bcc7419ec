import * as z from "zod";
import { memberForm } from "@/lib/features/organizations/guards";
import { inviteMember } from "@/lib/features/organizations/invitations";
import { isPlainRole } from "@/lib/features/organizations/roles";
import { field } from "@/lib/http/form-route";
import { resultUrl } from "@/lib/http/refusal";

export const POST = memberForm(
  { page: "/members", permission: "members:manage", inPerson: true, recent: ({ role }) => !isPlainRole(role) },
  z.object({ email: field.text, role: field.text }),
  async (form, { organization, user, page }, { ip }) => {
    const result = await inviteMember(organization.id, form, { actor: user.id, ip });
    return resultUrl(page, result, "invited");
  },
);
