import type { Visit } from "@/lib/http/visit";
import type { Transaction } from "@/lib/platform/db/client";
import { storePasskey } from "@/lib/sign-in/passkeys/new-passkey";
import { storeSecondFactor } from "@/lib/sign-in/second-factor/authenticator-app";
import { lockWaysIn } from "@/lib/tokens/accounts/ways-in";
import type { SetUp } from "./attempt";
import { Overtaken, type SigningIn } from "./stage";

/** Stores the second factor that was set up inside a sign-in, and gives its recovery codes. */
export async function recordSetUp(tx: Transaction, user: SigningIn, { app, passkey }: SetUp, visit: Visit) {
  await lockWaysIn(tx, user.id);
  if (passkey && !(await storePasskey(tx, user, passkey, visit)).ok) throw new Overtaken();
  const codes = await storeSecondFactor(tx, user, { app }, visit);
  if (!codes) throw new Overtaken();
  return codes;
}
