import type { Visit } from "@/lib/http/visit";
import { emit, eventAccount } from "@/lib/jobs/events/emit";
import { notify } from "@/lib/jobs/events/notify";
import type { JsonObject } from "@/lib/platform/config/types";
import type { Transaction } from "@/lib/platform/db/client";
import { providerName } from "@/lib/providers/registry";
import { emitClaimsChanged } from "@/lib/sessions/claims/stored";
import { type Attempt, methodOf } from "./attempt";
import type { Recorded } from "./record";

/** Tells the handlers of events, and the user, what `record` has written in this transaction. */
export async function announce(
  tx: Transaction,
  { intent, proof }: Attempt,
  { who, user, account }: Recorded,
  visit: Visit,
  changedClaims: JsonObject = {},
): Promise<void> {
  const provider = methodOf(proof);
  const isNewUser = who.kind === "new";
  const signUpFields = (user.signUpFields ?? {}) as JsonObject;
  if (isNewUser) await emit(tx, "userCreated", user.id, { provider, signUpFields });
  if (account && who.kind !== "account") {
    await emit(tx, "accountLinked", user.id, { account: eventAccount(account), isNewUser });
  }
  if (account && !isNewUser) await emitClaimsChanged(tx, account, changedClaims);
  // A new account or a new claim may have changed the user's picture, so they are read again.
  const isAsRead = who.kind === "account" && Object.keys(changedClaims).length === 0;
  if (intent.kind === "sign-in" || intent.kind === "token") {
    await emit(tx, "signedIn", isAsRead ? user : user.id, { provider, isNewUser });
  }

  if (account && who.kind === "link") {
    await notify(user.email, "linked", { provider: providerName(provider), account: account.label ?? "" }, tx, {
      visit,
    });
  }
  if (proof.kind === "reset") await notify(user.email, "password_changed", {}, tx, { visit });
}
