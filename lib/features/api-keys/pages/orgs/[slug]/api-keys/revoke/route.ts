import { featureRoute, memberForm, noticeUrl } from "@/lib/auth";
import { revokeForm } from "@/lib/features/api-keys/form";
import { revokeKey } from "@/lib/features/api-keys/revoke";

export const POST = featureRoute(
  "apiKeys",
  memberForm(
    { page: "/api-keys", permission: "keys:manage", inPerson: true },
    revokeForm,
    async ({ id }, { user, organization, page }, { ip }) =>
      noticeUrl(page, await revokeKey(id, { organizationId: organization.id }, { actor: user.id, ip })),
  ),
);
