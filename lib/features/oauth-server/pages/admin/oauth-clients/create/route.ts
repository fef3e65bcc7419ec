import { clientForm } from "@/lib/features/oauth-server/client-form";
import { createClient } from "@/lib/features/oauth-server/clients";
import { newSecret } from "@/lib/features/oauth-server/new-secret";
import { CLIENTS_PAGE as page } from "@/lib/features/oauth-server/paths";
import { field } from "@/lib/http/form-route";
import { resultUrl } from "@/lib/http/refusal";
import { featureRoute } from "@/lib/platform/features";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { signedInForm } from "@/lib/sessions/signed-in-form";

const schema = clientForm.extend({ confidential: field.checkbox });

export const POST = featureRoute(
  "oauthServer",
  newSecret.withTicket(
    signedInForm({ page, role: ADMIN, recent: true }, schema, async (form, { id, user }, visit) => {
      const created = await createClient(form, { actor: user.id, ip: visit.ip });
      if (created.ok) newSecret.hold(visit, id, created);
      return resultUrl(page, created, "client_ready");
    }),
  ),
);
