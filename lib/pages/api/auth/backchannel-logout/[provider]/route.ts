import { readForm } from "@/lib/http/body";
import { textOf } from "@/lib/http/form-fields";
import { refusalJson } from "@/lib/http/json-answer";
import { refuse } from "@/lib/http/refusal";
import { route } from "@/lib/http/route";
import { loadProvider } from "@/lib/providers/supplied";
import { logOutByToken } from "@/lib/sessions/back-channel-logout";

export const POST = route<{ provider: string }>(async (request, visit, params) => {
  const provider = await loadProvider(params.provider);
  if (!provider) return refusalJson(404, refuse("unknown_provider"));
  const form = await readForm(request);
  const token = form.ok && textOf(form.fields, "logout_token");
  if (!token) return refusalJson(400, refuse("invalid_request", { cause: "The form has no logout_token." }));

  const result = await logOutByToken(provider, token, visit);
  // Back-Channel Logout §2.8. A provider may try again after a 503.
  return result.ok ? new Response() : refusalJson(result.error === "provider_unavailable" ? 503 : 400, result);
});
