import * as z from "zod";
import { revokeConsent } from "@/lib/features/oauth-server/consents";
import { APPS_PAGE as page } from "@/lib/features/oauth-server/paths";
import { field } from "@/lib/http/form-route";
import { noticeUrl } from "@/lib/http/refusal";
import { featureRoute } from "@/lib/platform/features";
import { signedInForm } from "@/lib/sessions/signed-in-form";

export const POST = featureRoute(
  "oauthServer",
  signedInForm({ page, inPerson: true }, z.object({ id: field.text }), async ({ id }, { user }, visit) => {
    await revokeConsent(user.id, id, { ip: visit.ip });
    return noticeUrl(page, "app_revoked");
  }),
);
