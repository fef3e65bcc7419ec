// A provider sends back whoever is signed in there. So "try another account" needs the next request to ask for a choice.

import type { Refusal } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import type { AuthorizationRequest } from "@/lib/providers/oauth/authorization";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import type { ErrorCode } from "@/lib/texts";

const COOKIE = "choose-account";
const COOKIE_SECONDS = 30 * 60;

const ofWrongAccount: ErrorCode[] = [
  "not_admitted",
  "registration_closed",
  "outside_domains",
  "not_for_administrators",
  "wrong_account",
  "linked_elsewhere",
  "locked",
  "locked_for_good",
];

export function noteWrongAccount({ error }: Refusal, visit: Visit): void {
  if (ofWrongAccount.includes(error)) visit.setCookie(COOKIE, "1", COOKIE_SECONDS);
}

/** Signing in again offers a choice too, and so does the consent page on which a refresh token depends. */
export function withChoice({ consentParams }: Provider, request: AuthorizationRequest, visit: Visit) {
  if (!visit.cookie(COOKIE)) return request;
  visit.clearCookie(COOKIE);
  const offersChoice = request.prompt === "login" || (request.prompt === "consent" && consentParams);
  return offersChoice ? request : ({ ...request, prompt: "choose" } as const);
}
