import { checkHealth } from "@/lib/db/health";
import { errorResponse } from "@/lib/http/error-response";
import { route } from "@/lib/http/route";

export const GET = route(async (request) =>
  checkHealth().then(
    // A process that can still serve reads must stay behind its load balancer.
    ({ readOnly }) => Response.json({ ok: true, ...(readOnly && { readOnly }) }),
    (cause) => errorResponse(request, 503, "service_unavailable", cause),
  ),
);
