import { type NextRequest, NextResponse } from "next/server";
import { errorResponse } from "@/lib/http/error-response";
import { Visit } from "@/lib/http/visit";
import { isDatabaseDown } from "@/lib/platform/db/errors";
import { buildSession } from "@/lib/sessions/callbacks/run";
import { loadSession, type SignedIn } from "@/lib/sessions/load";
import type { Session } from "@/lib/sessions/shape";
import { actAs } from "@/lib/users/audit/acting";

export type AuthRequest = NextRequest & { auth: Session | null };

/** A route handler, or the function of proxy.ts. That one may return nothing, which lets the request go on. */
// biome-ignore lint/suspicious/noConfusingVoidType: a function with no `return` must fit.
export type AuthHandler<Context> = (request: AuthRequest, context: Context) => Awaitable<Response | null | void>;
type Awaitable<T> = T | Promise<T>;

/** Sets `request.auth`. It refuses nobody: that is for the handler to do. */
export function withAuth<Context>(handler: AuthHandler<Context>) {
  return async (request: NextRequest, context: Context): Promise<Response> => {
    let signedIn: SignedIn | null;
    let auth: Session | null;
    try {
      signedIn = await loadSession(new Visit(request.headers));
      auth = signedIn && (await buildSession(signedIn));
    } catch (cause) {
      if (isDatabaseDown(cause)) return errorResponse(request, 503, "service_unavailable", cause);
      throw cause;
    }
    return (await actAs(signedIn, () => handler(Object.assign(request, { auth }), context))) ?? NextResponse.next();
  };
}
