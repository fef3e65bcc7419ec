import * as z from "zod";
import { featureRoute, noticeUrl, signedInForm } from "@/lib/auth";
import { revokeForm } from "@/lib/features/api-keys/form";
import { revokeKey } from "@/lib/features/api-keys/revoke";
import { adminUserPath } from "@/lib/http/lanyard-path";
import { ADMIN } from "@/lib/sessions/claims/roles";

const schema = revokeForm.extend({ userId: z.string().min(1).max(255) });

const page = ({ userId }: { userId: string }) => adminUserPath(userId);

export const POST = featureRoute(
  "apiKeys",
  signedInForm({ page, role: ADMIN, recent: true }, schema, async (form, { user }, { ip }) =>
    noticeUrl(page(form), await revokeKey(form.id, { userId: form.userId }, { actor: user.id, ip })),
  ),
);
