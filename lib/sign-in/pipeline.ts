import { type Refusal, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { isDeadlock, isForeignKeyViolation, isRowMissing, isUniqueViolation } from "@/lib/platform/db/errors";
import { activeFeatures } from "@/lib/platform/features";
import { loadSession } from "@/lib/sessions/read";
import { audit } from "@/lib/users/audit/audit";
import { admit } from "./admit";
import { type Attempt, methodOf } from "./attempt";
import { identify } from "./identify";
import { proveOtherUser } from "./prove-other-user";
import { type Recorded, record } from "./record";
import { secondFactor } from "./second-factor";
import { setUpSecondFactor } from "./set-up-second-factor";
import { Overtaken, refused, type Stop, type Who } from "./stage";

export type Outcome = Recorded | Stop;

/**
 * Every way in ends here, so that none can skip a check. After a pause it runs again from the top, and so sees a lock
 * or a link that has come meanwhile.
 */
export async function runPipeline(attempt: Attempt, visit: Visit): Promise<Outcome> {
  const outcome = await runStages(attempt, visit).catch((error) => {
    // Another request has just made this user or account, or changed or removed it. The second run sees that.
    const isRace = [isUniqueViolation, isRowMissing, isForeignKeyViolation, isDeadlock].some((is) => is(error));
    if (isRace || error instanceof Overtaken) return runStages(attempt, visit);
    throw error;
  });
  if (outcome.kind === "refused") await auditRefusal(outcome.refusal, methodOf(attempt.proof), visit, outcome.userId);
  return outcome;
}

async function runStages(attempt: Attempt, visit: Visit): Promise<Outcome> {
  const { intent } = attempt;
  if ("sessionId" in intent) {
    const signedIn = await loadSession(visit);
    if (signedIn?.impersonator) return refused(refuse("impersonating"));
    if (signedIn?.id !== intent.sessionId) {
      return refused(refuse("expired", { cause: "The session that began this has ended." }));
    }
  }

  const who = await identify(attempt);
  if (who.kind === "refused" || who.kind === "paused") return who;
  return (
    (await admit(attempt, who)) ??
    (await setUpSecondFactor(attempt, who)) ??
    (await secondFactor(attempt, who, visit)) ??
    (await featureStages(attempt, who, visit)) ??
    (await proveOtherUser(attempt, who, visit)) ??
    record(attempt, who, visit)
  );
}

async function featureStages(attempt: Attempt, who: Who, visit: Visit): Promise<Stop | undefined> {
  for (const stage of (await activeFeatures()).flatMap(({ stages }) => stages ?? [])) {
    const stop = await stage(attempt, who, visit);
    if (stop) return stop.kind === "refused" ? refused(stop.refusal, who.user?.id) : stop;
  }
}

export function auditRefusal({ error }: Refusal, method: string, visit: Visit, userId?: string): Promise<void> {
  return audit({ type: "sign_in_refused", userId, method, ip: visit.ip, details: { error } });
}
