import { meOf } from "@/lib/api/me";
import { identify } from "@/lib/api/require-caller";
import { corsRoute } from "@/lib/http/cors";

export { preflight as OPTIONS } from "@/lib/http/cors";

export const GET = corsRoute(async (request) => Response.json(meOf(await identify(request))));
