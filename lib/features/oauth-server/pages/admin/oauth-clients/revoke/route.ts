import * as z from "zod";
import { revokeConsent } from "@/lib/features/oauth-server/consents";
import { field } from "@/lib/http/form-route";
import { adminUserPath } from "@/lib/http/lanyard-path";
import { noticeUrl } from "@/lib/http/refusal";
import { featureRoute } from "@/lib/platform/features";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { signedInForm } from "@/lib/sessions/signed-in-form";

const schema = z.object({ id: field.text, userId: z.string().min(1).max(255) });
const page = ({ userId }: { userId: string }) => adminUserPath(userId);

export const POST = featureRoute(
  "oauthServer",
  signedInForm({ page, role: ADMIN, recent: true }, schema, async (form, { user }, { ip }) => {
    await revokeConsent(form.userId, form.id, { actor: user.id, ip });
    return noticeUrl(page(form), "app_revoked");
  }),
);
