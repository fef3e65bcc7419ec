import { type NextRequest, NextResponse } from "next/server";
import { inRequest } from "@/lib/http/current-request";
import { errorResponse } from "@/lib/http/error-response";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { withBasePath } from "@/lib/http/places";
import { servePage } from "@/lib/http/serve-page";
import { absoluteUrl, withReturnTo } from "@/lib/http/urls";
import { Visit } from "@/lib/http/visit";
import { config } from "@/lib/platform/config/config";
import { isDatabaseDown } from "@/lib/platform/db/errors";
import { readSession } from "@/lib/sessions/read";
import type { Session } from "@/lib/sessions/shape";

export type AuthRequest = NextRequest & { auth: Session | null };

/** A route handler, or the function of proxy.ts. That one may return nothing, which lets the request go on. */
// biome-ignore lint/suspicious/noConfusingVoidType: a function with no `return` must fit.
export type AuthHandler<Context> = (request: AuthRequest, context: Context) => Awaitable<Response | null | void>;
type Awaitable<T> = T | Promise<T>;

/** What a stranger needs in order to sign in, so `authorized` never sends them from here to the sign-in page. */
const waysIn = () => [
  lanyardPath("/sign-in"),
  lanyardPath("/sign-up"),
  lanyardPath("/sign-out"),
  lanyardPath("/forgot-password"),
  "/api/auth",
];

/** Sets `request.auth`, and asks the owner's `authorized` callback. */
export function withAuth<Context>(handler?: AuthHandler<Context>) {
  return (request: NextRequest, context: Context): Promise<Response> =>
    inRequest(request, async () => {
      let auth: Session | null;
      try {
        auth = await readSession(new Visit(request.headers));
      } catch (cause) {
        if (isDatabaseDown(cause)) return errorResponse(request, 503, "service_unavailable", cause);
        throw cause;
      }
      const answer = (await decide(Object.assign(request, { auth }), context, handler)) ?? NextResponse.next();
      // An app without `strictSite` has not asked for our policy, which would block the scripts of its static pages.
      const needsPolicy = process.env.LANYARD_STRICT && !answer.headers.has("content-security-policy");
      return needsPolicy && goesOn(answer) ? withPolicy(request, answer) : answer;
    });
}

/** In Auth.js's order: the callback's own response wins, and its `false` counts only where there is no handler. */
async function decide<Context>(request: AuthRequest, context: Context, handler?: AuthHandler<Context>) {
  const { pathname, search } = request.nextUrl;
  const { authorized = () => true } = config().callbacks ?? {};
  const verdict = await authorized({ request, auth: request.auth });
  const isWayIn = waysIn().some((path) => `${pathname}/`.startsWith(`${path}/`));
  if (verdict instanceof Response && !(isWayIn && leadsToSignIn(verdict))) return verdict;
  if (handler) return handler(request, context);
  if (verdict || isWayIn) return undefined;
  const signInPage = absoluteUrl(withReturnTo(lanyardPath("/sign-in"), pathname + search));
  return NextResponse.redirect(signInPage, request.method === "GET" ? 307 : 303);
}

function leadsToSignIn({ headers }: Response): boolean {
  const { pathname } = new URL(headers.get("location") ?? "/", absoluteUrl("/"));
  return [lanyardPath("/sign-in"), "/api/auth/signin"].some((path) => pathname === withBasePath(path));
}

/** Whether it is `NextResponse.next()`. */
const goesOn = ({ headers }: Response) => headers.has("x-middleware-next");

/** Serves the page with its policy, and with the headers and cookies that the owner's answer has set. */
async function withPolicy(request: NextRequest, answer: Response): Promise<Response> {
  const served = await servePage(request);
  if (!goesOn(served)) return served;
  for (const [name, value] of answer.headers) {
    if (name === "set-cookie") served.headers.append(name, value);
    else if (name !== "x-middleware-override-headers") served.headers.set(name, value);
    else served.headers.set(name, `${served.headers.get(name)},${value}`);
  }
  return served;
}
