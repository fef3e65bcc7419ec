import { AsyncLocalStorage } from "node:async_hooks";
import type { Visit } from "@/lib/http/visit";
import type { SignedIn } from "@/lib/sessions/load";

/** What oidc-provider's callbacks need to know of the request that it is answering. */
export type Call = {
  visit: Visit;
  /** Only a session that may give consent. */
  signedIn?: SignedIn;
  /** Where a stranger signs in, with the whole request in its `returnTo`. No interaction is then stored. */
  signInUrl?: string;
  /** The id of the interaction that this call finishes. */
  resumes?: string;
  /** What oidc-provider caught and did not expect. */
  failure?: unknown;
};

export const calls = new AsyncLocalStorage<Call>();

export function currentCall(): Call {
  const call = calls.getStore();
  if (!call) throw new Error("oidc-provider runs only inside callProvider.");
  return call;
}
