import { corsRoute } from "@/lib/http/cors";
import { safeReturnTo } from "@/lib/http/urls";
import { signOutWithProvider } from "@/lib/sessions/provider-sign-out";

export { preflight as OPTIONS } from "@/lib/http/cors";

export const POST = corsRoute(async (request, visit) => {
  const returnTo = safeReturnTo(new URL(request.url).searchParams.get("returnTo"));
  return Response.json({ providerSignOutUrl: await signOutWithProvider(visit, returnTo) });
});
