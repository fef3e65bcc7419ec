import type { Prisma } from "#prisma-client";
import type { Result } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { featureMethods, findFeatureMethod } from "@/lib/platform/features";
import { providerName } from "@/lib/providers/registry";
import { t as english, type Translator } from "@/lib/texts";
import type { Attempt, Proof } from "./attempt";
import type { Stop, Who } from "./stage";

/** A feature's way to sign in. It begins with an email address, on /sign-in, /sign-up and /confirm. */
export type SignInMethod = {
  /** Its button is named `method`, and has this value. */
  button: { value: string; label(t: Translator): string };
  /** The mailbox is its only proof. Then no remembered browser is excused, and a new address ends what rests on it. */
  restsOnMail: boolean;
  isOffered(): boolean;
  /** The users among whose ways in it counts. */
  users: Prisma.UserWhereInput;
  /** Runs once, before the attempt begins. Spend limits here. */
  start(email: string, visit: Visit): Promise<Result>;
  /** The pipeline's first stage. The address is `attempt.entered.email`. */
  identify(attempt: Attempt): Promise<Who | Stop>;
};

export async function findMethodByButton(value: string) {
  return (await featureMethods()).find(({ button }) => button.value === value);
}

/** Whether the mailbox is all that this proves. */
export async function restsOnMail(proof: Proof): Promise<boolean> {
  if (proof.kind !== "feature") return proof.kind === "reset";
  return (await findFeatureMethod(proof.feature))?.restsOnMail ?? true;
}

/** The text `methods.<method>`. It also names a past sign-in by a feature that is off, and a provider has none. */
export function ownMethodName(method: string, t: Translator): string | undefined {
  const { methods } = t.messages;
  return Object.hasOwn(methods, method) ? t(`methods.${method as keyof typeof methods}`) : undefined;
}

/** The label of a session's or an event's method: a provider's id, `password`, `passkey` or a feature's name. */
export function methodName(method: string, t = english): string {
  return ownMethodName(method, t) ?? providerName(method);
}
