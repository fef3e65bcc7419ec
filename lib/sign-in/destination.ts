// Where a sign-in ends.

import { lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl } from "@/lib/http/refusal";
import { NO_RETURN_TO, safeReturnTo, signInReturnTo, withReturnTo } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { loadSession, readSession } from "@/lib/sessions/read";
import { hasOpenInvitation } from "@/lib/users/invitations/find";
import { type Attempt, methodOf } from "./attempt";
import type { Recorded } from "./record";

/** Where the visitor goes once their attempt has succeeded. */
export async function doneUrl({ intent, returnTo, proof }: Attempt, { user }: Recorded, visit: Visit): Promise<string> {
  if (proof.kind === "reset") return afterReset(visit, returnTo, user.id);
  if (intent.kind === "sign-in") return afterSigningIn(visit, returnTo, user.email);
  if (intent.kind === "confirm") return destinationOf(visit, returnTo);
  if (intent.kind === "link" && returnTo === lanyardPath("/link-account"))
    return noticeUrl(returnTo, "linked", methodOf(proof));
  return returnTo;
}

/** For a visitor who is signed in: `returnTo`, or else the owner's `afterSignIn`. */
export async function destinationOf(visit: Visit, given?: string): Promise<string> {
  const returnTo = signInReturnTo(given);
  if (returnTo !== NO_RETURN_TO) return returnTo;
  const { afterSignIn } = config();
  if (typeof afterSignIn !== "function") return safeReturnTo(afterSignIn);
  const session = await readSession(visit);
  return safeReturnTo(session && (await afterSignIn(session)));
}

/** One who was going nowhere in particular is first shown their invitations, since they may have skipped the mail. */
async function afterSigningIn(visit: Visit, returnTo: string, email: string | null): Promise<string> {
  const isInvited = returnTo === NO_RETURN_TO && (await hasOpenInvitation(email));
  if (isInvited && !(await loadSession(visit))?.limited) return lanyardPath("/invitations");
  return destinationOf(visit, returnTo);
}

/** Whoever had the old password may have added a way in. So a user who has any other is shown them all, and goes on from there. */
async function afterReset(visit: Visit, returnTo: string, userId: string): Promise<string> {
  const security = noticeUrl(lanyardPath("/security"), "password_reset");
  if (returnTo === NO_RETURN_TO && !config().afterSignIn) return security;
  const destination = await destinationOf(visit, returnTo);
  const hasOthers = await db().user.count({
    where: {
      id: userId,
      OR: [{ accounts: { some: {} } }, { passkeys: { some: {} } }, { authenticatorApp: { isNot: null } }],
    },
  });
  return hasOthers ? withReturnTo(security, destination) : destination;
}
