import { clientForm } from "@/lib/features/oauth-server/client-form";
import { updateClient } from "@/lib/features/oauth-server/clients";
import { CLIENTS_PAGE } from "@/lib/features/oauth-server/paths";
import { field } from "@/lib/http/form-route";
import { noticeUrl, refusalUrl } from "@/lib/http/refusal";
import { withQuery } from "@/lib/http/urls";
import { featureRoute } from "@/lib/platform/features";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { signedInForm } from "@/lib/sessions/signed-in-form";

const schema = clientForm.extend({ id: field.text });
const page = ({ id }: { id: string }) => withQuery(CLIENTS_PAGE, { edit: id });

export const POST = featureRoute(
  "oauthServer",
  signedInForm({ page, role: ADMIN, recent: true }, schema, async ({ id, ...changes }, { user }, { ip }) => {
    const updated = await updateClient(id, changes, { actor: user.id, ip });
    return updated.ok ? noticeUrl(CLIENTS_PAGE, "client_changed") : refusalUrl(page({ id }), updated);
  }),
);
