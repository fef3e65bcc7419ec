import type { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import { audit } from "@/lib/users/audit/audit";
import { endSessions, endSomeSessions } from "./end";
import type { SignedIn } from "./load";

export { listBrowsers } from "./list-browsers";

/** Signs out one of the user's other browsers or, with no id, all of them. */
export async function signOutOthers({ id, user }: SignedIn, sessionId: string | undefined, visit: Visit) {
  await db().$transaction(async (tx) => {
    const count =
      sessionId === undefined
        ? await endSessions(user.id, { except: id, visit, tx })
        : await endSomeSessions(tx, user.id, { id: { not: id, equals: sessionId } }, visit);
    if (count > 0) await audit({ type: "browsers_signed_out", userId: user.id, ip: visit.ip, details: { count } }, tx);
  });
}
