import { meOf } from "@/lib/callers/me";
import { identify } from "@/lib/callers/require-caller";
import { corsRoute } from "@/lib/http/cors";

export { preflight as OPTIONS } from "@/lib/http/cors";

export const GET = corsRoute(async (request) => Response.json(meOf(await identify(request))));
