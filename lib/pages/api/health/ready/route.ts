import { errorResponse } from "@/lib/http/error-response";
import { route } from "@/lib/http/route";
import { checkHealth } from "@/lib/platform/db/health";

export const GET = route(async (request) =>
  checkHealth().then(
    () => Response.json({ ok: true }),
    (cause) => errorResponse(request, 503, "service_unavailable", cause),
  ),
);
