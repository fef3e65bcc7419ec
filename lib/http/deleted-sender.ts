import { lanyardPath } from "@/lib/http/lanyard-path";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { logFailure } from "@/lib/platform/log/log";
import { currentRequest } from "./current-request";
import { errorResponse } from "./error-response";
import { absoluteUrl } from "./urls";

/** A request that has failed because its user was deleted after its guard is answered as a stranger's. */
export async function answerIfSenderDeleted(request: Request, cause: unknown): Promise<Response | undefined> {
  const id = currentRequest()?.sender?.user.id;
  if (!id) return undefined;
  // The lock waits for a deletion that is under way.
  const found = await db().$executeRaw`SELECT FROM ${table("User")} WHERE id = ${id} FOR KEY SHARE`.catch(() => null);
  if (found !== 0) return undefined;

  const { pathname } = new URL(request.url);
  const isProgram = pathname.startsWith("/api/") || request.headers.has("authorization");
  if (isProgram && !request.headers.get("accept")?.includes("text/html")) {
    return errorResponse(request, 401, "not_signed_in", cause);
  }
  logFailure("warn", "not_signed_in", cause, { path: pathname });
  return new Response(null, { status: 303, headers: { location: absoluteUrl(lanyardPath("/sign-in")) } });
}
