import { featureRoute, noticeUrl, signedInForm } from "@/lib/auth";
import { revokeForm } from "@/lib/features/api-keys/form";
import { revokeKey } from "@/lib/features/api-keys/revoke";
import { lanyardPath } from "@/lib/http/lanyard-path";

const page = lanyardPath("/security/api-keys");

export const POST = featureRoute(
  "apiKeys",
  signedInForm({ page, inPerson: true }, revokeForm, async ({ id }, { user }, { ip }) =>
    noticeUrl(page, await revokeKey(id, { userId: user.id }, { actor: user.id, ip })),
  ),
);
