import * as z from "zod";
import { enterUserCode } from "@/lib/features/oauth-server/device";
import { DEVICE_PAGE as page } from "@/lib/features/oauth-server/paths";
import { field } from "@/lib/http/form-route";
import { refusalUrl } from "@/lib/http/refusal";
import { featureRoute } from "@/lib/platform/features";
import { signedInForm } from "@/lib/sessions/signed-in-form";

export const POST = featureRoute(
  "oauthServer",
  signedInForm({ page, inPerson: true }, z.object({ user_code: field.text }), async (form, { user }, visit) => {
    const entered = await enterUserCode(form.user_code, user.id, visit);
    return entered.ok ? entered.url : refusalUrl(page, entered);
  }),
);
