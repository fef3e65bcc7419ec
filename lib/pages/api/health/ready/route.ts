import { errorResponse } from "@/lib/http/error-response";
import { route } from "@/lib/http/route";
import { checkHealth } from "@/lib/platform/db/health";

export const GET = route(async (request) =>
  checkHealth().then(
    // A process that can still serve reads must stay behind its load balancer.
    ({ readOnly }) => Response.json({ ok: true, ...(readOnly && { readOnly }) }),
    (cause) => errorResponse(request, 503, "service_unavailable", cause),
  ),
);
