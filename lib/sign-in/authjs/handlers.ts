import { errorResponse } from "@/lib/http/error-response";
import { lanyardPath } from "@/lib/http/lanyard-path";
import * as callback from "./callback";
import { csrf, listProviders, signIn, signOut, toPage } from "./client-routes";
import * as session from "./session-route";

/** Answers each of Auth.js's actions under /api/auth. */
export async function handle(request: Request): Promise<Response> {
  const [, action, provider = ""] = /^\/api\/auth\/(\w+)(?:\/([^/]+))?$/.exec(new URL(request.url).pathname) ?? [];
  const context = { params: Promise.resolve({ provider }) };
  switch (`${request.method === "HEAD" ? "GET" : request.method} ${action}`) {
    case "GET session":
      return session.GET(request, context);
    case "POST session":
      return session.POST(request, context);
    case "GET callback":
      return callback.GET(request, context);
    case "POST callback":
      return callback.POST(request, context);
    case "GET providers":
      return listProviders(request, context);
    case "GET csrf":
      return csrf(request, context);
    case "GET signin":
    case "GET error":
      return toPage(lanyardPath("/sign-in"))(request, context);
    case "POST signin":
      return signIn(provider)(request, context);
    case "GET signout":
      return toPage(lanyardPath("/sign-out"))(request, context);
    case "POST signout":
      return signOut(request, context);
    default:
      return errorResponse(request, 400, "invalid_request", "Auth.js has no such action here.");
  }
}
