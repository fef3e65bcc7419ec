import { lanyardPath } from "@/lib/http/lanyard-path";
import { findKnownBrowser } from "@/lib/http/limits/known-browser";
import { refusalUrl } from "@/lib/http/refusal";
import { withQuery, withReturnTo } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { config } from "@/lib/platform/config/config";
import type { Attempt } from "@/lib/sign-in/attempt";
import { pauseUrl } from "@/lib/sign-in/attempt-store";
import { mailCode } from "@/lib/sign-in/codes/code";
import { countUnanswered } from "@/lib/sign-in/codes/code-limits";
import { mailLimits } from "@/lib/sign-in/codes/mail-limits";
import type { PausedAt } from "@/lib/sign-in/paused-form";
import type { MailKind } from "@/lib/texts";

/** A browser in which the address's user has signed in is never asked. */
export async function needsCheck({ email, mail }: { email: string; mail: MailKind }, visit: Visit): Promise<boolean> {
  const isAsked = config().botCheck || (await countUnanswered(mail)) >= mailLimits().checkFrom;
  return Boolean(isAsked) && !(await findKnownBrowser(visit, email));
}

/** An attempt stays paused at its code while it is checked, so that an earlier code can still be entered. */
export function checkUrl({ id, returnTo }: Attempt): string {
  return withReturnTo(withQuery(lanyardPath("/sign-in/check"), { attempt: id }), returnTo);
}

/** Every mail of an attempt leaves here. If none has left, this gives the page that checks the visitor or says why. */
export async function mailOrCheck(attempt: PausedAt<"code">, visit: Visit): Promise<string | undefined> {
  const { id, pause, isChecked } = attempt;
  const mustPass = async () => !isChecked && (await needsCheck(pause, visit));
  if (await mustPass()) return checkUrl(attempt);
  const sent = await mailCode({ ...pause, holder: id, isChecked }, visit);
  if (sent.ok) return undefined;
  // Others may have taken the last mails that need no check meanwhile.
  return (await mustPass()) ? checkUrl(attempt) : refusalUrl(pauseUrl(attempt), sent);
}
