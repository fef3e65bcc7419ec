// A link that meets another user's account can become a merge. That user is proved by the same stages as at a sign-in.

import { refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { config } from "@/lib/platform/config/config";
import { isRecent } from "@/lib/sessions/access";
import { isRemembered } from "@/lib/sessions/remembered-browser";
import { limitsSession } from "./admit";
import type { Attempt } from "./attempt";
import { paused, refused, type Stop, type Who } from "./stage";

/** The last stage of a merge's attempt, which signs nobody in and so is never recorded. */
export async function proveOtherUser(attempt: Attempt, who: Who, visit: Visit): Promise<Stop | undefined> {
  const { intent, proof } = attempt;
  if (intent.kind !== "merge") return undefined;
  if (!config().merging) return refused(refuse("merge_off"));
  if (who.kind !== "account" || who.user.id === intent.userId || proof.kind !== "provider" || !proof.grant) {
    return refused(refuse("expired", { cause: "The account is no longer another user's." }));
  }
  if (!isRecent({ authenticatedAt: new Date(proof.grant.tokens.issuedAt * 1000) })) {
    return refused(refuse("expired", { cause: "The other user's proof is too old." }));
  }
  if (await limitsSession(proof, who.user.id))
    return refused(refuse("confirm_other_way", { provider: who.account.provider }));
  // This browser was excused from it when its own user authenticated.
  if (!attempt.gaveOwnSecondFactor && (await isRemembered(visit, intent.userId))) {
    return paused({ page: "second-factor", userId: intent.userId });
  }
  return paused({ page: "merge", userId: who.user.id, accountId: who.account.id, isProved: true });
}
