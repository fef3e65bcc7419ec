import { type NextRequest, NextResponse } from "next/server";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { config } from "@/lib/platform/config/config";
import { findOutage } from "./outage";
import { pageKind } from "./page-kind";
import { pagePolicy } from "./page-policy";
import { takeTurn } from "./take-turn";

/** What proxy.ts answers: it lets the request through with its page's policy, or refuses it with a 503. */
export async function servePage(request: NextRequest): Promise<Response> {
  const { pathname } = request.nextUrl;
  const kind = pageKind(pathname, config().staticPages);
  const refused = kind !== "static" && (await refusal(request));
  if (refused) return refused;

  const widget = pathname === lanyardPath("/sign-in/check") ? config().botCheck?.script : undefined;
  const policy = pagePolicy(kind, config().csp, widget);
  const headers = new Headers(request.headers);
  // Next.js takes the nonce for its scripts from the request.
  headers.set("content-security-policy", policy);

  // A page cannot set its own status.
  const response = NextResponse.next({
    request: { headers },
    status: pathname === lanyardPath("/forbidden") ? 403 : 200,
  });
  response.headers.set("content-security-policy", policy);
  return response;
}

/** The answer to a request for which no page can be rendered. A page could not set these statuses itself. */
async function refusal(request: NextRequest): Promise<Response | undefined> {
  // A static page needs its files from public/ during an outage too.
  const isFile = /\.\w+$/.test(request.nextUrl.pathname);
  const outage = !isFile && (await findOutage());
  if (outage) return unavailable(request, "service_unavailable", outage.cause);
  return takeTurn().then(
    () => undefined,
    (cause) => unavailable(request, "busy", cause),
  );
}

/** Next.js loads proxy.ts before any first answer, so the texts are left until they are needed. */
async function unavailable(request: NextRequest, error: "service_unavailable" | "busy", cause: unknown) {
  return (await import("./error-response")).errorResponse(request, 503, error, cause);
}
