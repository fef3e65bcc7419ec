import * as z from "zod";
import { renewSecret } from "@/lib/features/oauth-server/clients";
import { newSecret } from "@/lib/features/oauth-server/new-secret";
import { CLIENTS_PAGE as page } from "@/lib/features/oauth-server/paths";
import { field } from "@/lib/http/form-route";
import { resultUrl } from "@/lib/http/refusal";
import { featureRoute } from "@/lib/platform/features";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { signedInForm } from "@/lib/sessions/signed-in-form";

export const POST = featureRoute(
  "oauthServer",
  newSecret.withTicket(
    signedInForm(
      { page, role: ADMIN, recent: true },
      z.object({ id: field.text }),
      async (form, { id, user }, visit) => {
        const renewed = await renewSecret(form.id, { actor: user.id, ip: visit.ip });
        if (renewed.ok) newSecret.hold(visit, id, renewed);
        return resultUrl(page, renewed, "client_ready");
      },
    ),
  ),
);
