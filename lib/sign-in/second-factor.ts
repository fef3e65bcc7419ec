import type { Visit } from "@/lib/http/visit";
import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { isRemembered } from "@/lib/sessions/remembered-browser";
import type { Attempt, Proof } from "./attempt";
import { restsOnMail } from "./method";
import { paused, type Stop, type Who } from "./stage";

/** The third stage: a user who has a second factor gives it, whichever way they came. */
export async function secondFactor(attempt: Attempt, who: Who, visit: Visit): Promise<Stop | undefined> {
  const { intent, proof } = attempt;
  if (who.kind === "new" || intent.kind === "link" || intent.kind === "connect") return undefined;
  const userId = who.user.id;
  if (attempt.secondFactorOf === userId || isTwoFactors(attempt, who)) return undefined;
  // `identify` has just looked, unless the owner's hook has taken its time since.
  if (who.kind === "account" && !who.hasSecondFactor && !config().hooks.admit) return undefined;
  if ((await db().authenticatorApp.count({ where: { userId } })) === 0) return undefined;

  // No browser is excused from what rests on the mailbox alone, as a reset and a link by address do, or in a merge.
  const isByMail = who.kind === "link" || (await restsOnMail(proof));
  if (!isByMail && intent.kind !== "merge" && (await isRemembered(visit, userId))) return undefined;
  return paused({ page: "second-factor", userId, accountId: who.kind === "account" ? who.account.id : undefined });
}

function isTwoFactors({ proof }: Attempt, who: Who): boolean {
  if (proof.kind === "passkey") return proof.verified;
  return bringsSecondFactor(proof, who);
}

/** A provider's own second factor says nothing of a user who has not linked that account yet. */
export function bringsSecondFactor(proof: Proof, who: Who): boolean {
  return proof.kind === "provider" && who.kind !== "link" && Boolean(proof.identity.broughtSecondFactor);
}
