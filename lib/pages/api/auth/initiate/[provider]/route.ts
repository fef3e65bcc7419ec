// OpenID Connect Core §4: where the app's tile at a provider leads. The path names the provider, so `iss` is not read.

import { readForm } from "@/lib/http/body";
import { errorResponse } from "@/lib/http/error-response";
import { textOf } from "@/lib/http/form-fields";
import { route } from "@/lib/http/route";
import { signInReturnTo, withQuery } from "@/lib/http/urls";
import { loadProvider } from "@/lib/providers/supplied";
import { loadSession } from "@/lib/sessions/read";
import { destinationOf } from "@/lib/sign-in/destination";
import { submitProvider, unknownProvider } from "@/lib/sign-in/sign-in-form";

type Params = { provider: string };

export const GET = route<Params>(async (request, visit, params) => {
  const provider = await loadProvider(params.provider);
  if (!provider) return unknownProvider(request);
  const query = new URL(request.url).searchParams;
  const returnTo = signInReturnTo(query.get("target_link_uri"));
  // Any site can link here, and must not be able to swap a visitor's session for one of its choosing.
  if (await loadSession(visit)) return destinationOf(visit, returnTo);
  const loginHint = query.get("login_hint")?.slice(0, 254);
  return submitProvider(provider, { intent: { kind: "sign-in" }, returnTo, request: { loginHint } }, visit);
});

// A POST from the provider's site brings none of our cookies. The GET that follows does.
export const POST = route<Params>(async (request, _visit, { provider }) => {
  const form = await readForm(request);
  if (!form.ok) return errorResponse(request, form.error === "too_large" ? 413 : 400, form.error, form.cause);
  const query = Object.fromEntries(["login_hint", "target_link_uri"].map((name) => [name, textOf(form.fields, name)]));
  return withQuery(`/api/auth/initiate/${encodeURIComponent(provider)}`, query);
});
