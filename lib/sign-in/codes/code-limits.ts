import type { KnownBrowser } from "@/lib/http/limits/known-browser";
import { areRequestsLimited, type Charge, defineLimit, refundAll, spendAll } from "@/lib/http/limits/limit";
import { mailboxOf } from "@/lib/http/limits/mailbox";
import type { Result } from "@/lib/http/refusal";
import type { MailKind } from "@/lib/texts";
import { mailLimits } from "./mail-limits";

const mailsByHolder = defineLimit({ name: "code-mails-holder", on: "requests", max: 5, minutes: 30 });
const mailsByAddress = defineLimit({ name: "code-mails-address", on: "requests", max: 10, minutes: 60 });
const guessesByHolder = defineLimit({ name: "code-guesses-holder", on: "guesses", max: 5, minutes: 30 });
const guessesByAddress = defineLimit({ name: "code-guesses-address", on: "guesses", max: 15, minutes: 60 });

const hourly = (name: string, max: number) => defineLimit({ name, on: "requests", max, minutes: 60 });
const resetsWithNoUser = () => hourly("reset-mails-no-user", mailLimits().resetsWithoutUser);
const unansweredByForm = (max = Number.MAX_SAFE_INTEGER) => hourly("code-mails-unanswered", max);

/** Every address counts alike under its form, so that neither a cap nor a check tells who is a user. */
function formOf(mail: MailKind) {
  if (mail === "confirm" || mail === "taken") return "sign-up";
  if (mail === "new_email" || mail === "new_email_taken") return "email change";
  return mail.startsWith("reset") ? "reset" : "sign-in";
}

/** How many mails of this one's form have gone unanswered in the hour. */
export const countUnanswered = (mail: MailKind) => unansweredByForm().count(formOf(mail));

/** Resets and sign-ins are only counted, since no cap may shut a user out. */
function formCharge({ mail, isChecked }: Asker): Charge {
  const { perHour, checkFrom, withCheckPerHour } = mailLimits();
  const form = formOf(mail);
  if (form === "sign-up") return [unansweredByForm(isChecked ? withCheckPerHour : checkFrom), form];
  return [unansweredByForm(form === "email change" ? perHour : undefined), form];
}

function strangersCharge({ toStranger, isChecked }: Asker): Charge {
  const { perHour, withCheckPerHour } = mailLimits();
  return [hourly("code-mails-no-user", isChecked ? withCheckPerHour : perHour), toStranger ? "all" : null];
}

/** The rest of `perHour` is kept for visitors who cannot give a proof of work, as they have no JavaScript. */
export function spendSpareMail(mail: MailKind): Promise<Result> {
  const { perHour, checkFrom } = mailLimits();
  return hourly("code-mails-spare", perHour - checkFrom).spend(formOf(mail));
}

/** `known` is set in a browser where the address's user has signed in. Such browsers are counted under the user's id. */
export type Asker = {
  holder: string;
  email: string;
  mail: MailKind;
  toStranger?: boolean;
  isChecked?: boolean;
  known?: KnownBrowser;
};

const guessKey = ({ email, known }: Asker) => known?.userId ?? email;

function mailCharges(asker: Asker): Charge[] {
  const { holder, email, known } = asker;
  const keys = known ? [known.userId] : [...new Set([email, mailboxOf(email)])];
  return [[mailsByHolder, holder], ...keys.map((key): Charge => [mailsByAddress, key]), formCharge(asker)];
}

/**
 * No code is mailed that could not be entered. That an address whose guesses are spent gets none is also why a new
 * attempt brings no new guesses.
 */
export async function spendMail(asker: Asker): Promise<Result> {
  const byHolder = await guessesByHolder.check(asker.holder);
  if (!byHolder.ok) return byHolder;
  const allowed = await guessesByAddress.check(guessKey(asker));
  return allowed.ok ? spendAll(mailCharges(asker)) : allowed;
}

export const refundMail = (asker: Asker) => refundAll([...mailCharges(asker), strangersCharge(asker)]);

/** Users must get their codes, and a refusal for other addresses would tell who is one. So these caps drop the mail. */
export async function shouldDrop(asker: Asker): Promise<boolean> {
  if (asker.mail === "reset_no_user") return !(await resetsWithNoUser().spend("all")).ok;
  return !(await spendAll([strangersCharge(asker)])).ok;
}

/**
 * A code that was mailed keeps its holder's tries, whatever others have guessed since. The cap on mails bounds how
 * many such codes there are, so without that cap the address's limit holds for them too.
 */
export async function spendGuess(asker: Asker, hasCode: boolean): Promise<Result> {
  const byHolder = await guessesByHolder.spend(asker.holder);
  if (!byHolder.ok) return { ...byHolder, error: "too_many_codes" };
  const byAddress = await guessesByAddress.spend(guessKey(asker));
  return hasCode && areRequestsLimited() ? { ok: true } : byAddress;
}

/** Whether this holder has used up its guesses. */
export async function isOutOfGuesses(holder: string): Promise<boolean> {
  return !(await guessesByHolder.check(holder)).ok;
}

/** For a right code, whose mail has thereby been answered. */
export function refundGuess(asker: Asker): Promise<void> {
  return refundAll([
    [guessesByHolder, asker.holder],
    [guessesByAddress, guessKey(asker)],
    formCharge(asker),
    strangersCharge(asker),
  ]);
}
