import { readForm } from "@/lib/http/body";
import { errorResponse } from "@/lib/http/error-response";
import { textOf } from "@/lib/http/form-fields";
import { route } from "@/lib/http/route";
import { withQuery } from "@/lib/http/urls";
import { settings } from "@/lib/platform/config/settings";
import { loadProvider } from "@/lib/providers/supplied";
import { handleCallback } from "./callback";
import { signIn } from "./client-routes";
import { foreignOrigin, isPreview } from "./redirect-proxy";
import { isPasswordId } from "./sign-in";
import { unknownProvider } from "./sign-in-form";

type Params = { provider: string };

export const GET = route<Params>(async (request, visit, params) => {
  const provider = await loadProvider(params.provider);
  if (!provider) return unknownProvider(request);
  const { search, searchParams } = new URL(request.url);
  const query = Object.fromEntries(searchParams);
  const origin = await foreignOrigin(query.state);
  if (!origin) return handleCallback(provider, query, visit);
  return isPreview(origin)
    ? `${origin}${settings().basePath}/api/auth/callback/${provider.id}${search}`
    : errorResponse(request, 400, "invalid_request", `${origin} is not in AUTH_PREVIEW_ORIGINS.`);
});

// Apple calls back with a POST from its own site, which brings none of our cookies. The GET that follows does.
const byPost = route<Params>(async (request, _visit, params) => {
  const provider = await loadProvider(params.provider);
  if (!provider) return unknownProvider(request);
  if (provider.protocol) return provider.protocol.receive(request);
  const form = await readForm(request);
  if (!form.ok) return errorResponse(request, form.error === "too_large" ? 413 : 400, form.error, form.cause);
  const names = ["code", "state", "iss", "error", "error_description", "user"];
  const query = Object.fromEntries(names.map((name) => [name, textOf(form.fields, name)]));
  return withQuery(`/api/auth/callback/${provider.id}`, query);
});

/** next-auth/react sends a password here too. */
export const POST: typeof byPost = async (request, context) => {
  const { provider } = await context.params;
  return (isPasswordId(provider) ? signIn(provider) : byPost)(request, context);
};
