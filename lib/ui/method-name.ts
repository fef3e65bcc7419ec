import { providerName } from "@/lib/providers/registry";
import { ownMethodName } from "@/lib/sign-in/method";
import { t as english } from "@/lib/texts";

/** The label of a session's or an event's method: a provider's id, `password`, `passkey` or a feature's name. */
export function methodName(method: string, t = english): string {
  return ownMethodName(method, t) ?? providerName(method);
}
