import * as z from "zod";
import { createClient } from "@/lib/features/oauth-server/clients";
import { holdCredentials } from "@/lib/features/oauth-server/new-secret";
import { CLIENTS_PAGE as page } from "@/lib/features/oauth-server/paths";
import { field } from "@/lib/http/form-route";
import { resultUrl } from "@/lib/http/refusal";
import { featureRoute } from "@/lib/platform/features";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { signedInForm } from "@/lib/sessions/signed-in-form";

const words = field.text.transform((text) => text.split(/\s+/).filter(Boolean));
const schema = z.object({
  name: field.text,
  redirectUris: words,
  scopes: words,
  confidential: field.checkbox,
  device: field.checkbox,
  skipConsent: field.checkbox,
});

export const POST = featureRoute(
  "oauthServer",
  signedInForm({ page, role: ADMIN, recent: true }, schema, async (form, { id, user }, visit) => {
    const created = await createClient(form, { actor: user.id, ip: visit.ip });
    if (created.ok) holdCredentials(visit, id, created);
    return resultUrl(page, created, "client_ready");
  }),
);
