import { route } from "@/lib/http/route";
import { safeReturnTo } from "@/lib/http/urls";

// A provider sends the browser here after its own sign-out. Ours is done by then, so `state` only says where to go.
export const GET = route(async (request) => safeReturnTo(new URL(request.url).searchParams.get("state")));
