// Next.js loads a route's file even while its feature is off, so oidc-provider is imported only inside the handlers.

import { route } from "@/lib/http/route";
import type { Visit } from "@/lib/http/visit";
import { featureRoute } from "@/lib/platform/features";
import { answerOutage } from "./oauth-error";

/** Any origin may call these, since no cookie counts in them. */
const CORS = {
  "access-control-allow-origin": "*",
  "access-control-allow-headers": "authorization, *",
  "access-control-expose-headers": "www-authenticate, retry-after",
  "access-control-max-age": "600",
};

export const preflight = featureRoute("oauthServer", () => new Response(null, { status: 204, headers: CORS }));

/** A route that a script on any site may call. */
export function openRoute(answer: (request: Request, visit: Visit) => Promise<Response>) {
  const handle = route(answer);
  return featureRoute("oauthServer", async (request, context: Parameters<typeof handle>[1]) => {
    const response = await handle(request, context);
    for (const [name, value] of Object.entries(CORS)) response.headers.set(name, value);
    return response;
  });
}

export const clientRoute = (path: string) =>
  openRoute(async (request, visit) =>
    (await import("./client-endpoints")).answerClient(request, visit, path).catch(answerOutage),
  );

export const browserRoute = (name: "authorize" | "continueRequest") =>
  featureRoute(
    "oauthServer",
    route(async (request, visit) => (await import("./browser-endpoints"))[name](request, visit)),
  );

export const metadataRoute = openRoute(async (_request, visit) => (await import("./client-endpoints")).metadata(visit));
