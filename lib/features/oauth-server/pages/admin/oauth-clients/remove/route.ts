import * as z from "zod";
import { removeClient } from "@/lib/features/oauth-server/clients";
import { CLIENTS_PAGE as page } from "@/lib/features/oauth-server/paths";
import { field } from "@/lib/http/form-route";
import { resultUrl } from "@/lib/http/refusal";
import { featureRoute } from "@/lib/platform/features";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { signedInForm } from "@/lib/sessions/signed-in-form";

export const POST = featureRoute(
  "oauthServer",
  signedInForm({ page, role: ADMIN, recent: true }, z.object({ id: field.text }), async ({ id }, { user }, { ip }) =>
    resultUrl(page, await removeClient(id, { actor: user.id, ip }), "client_removed"),
  ),
);
