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
const unansweredByForm = () => hourly("code-mails-unanswered", mailLimits().perHour);
const unansweredByStrangers = () => hourly("code-mails-no-user", mailLimits().perHour);
const resetsWithNoUser = () => hourly("reset-mails-no-user", mailLimits().resetsWithoutUser);

/** The forms that mail any address. A taken one counts as a free one does, so that the cap does not tell them apart. */
const forms: Partial<Record<MailKind, string>> = {
  confirm: "sign-up",
  taken: "sign-up",
  new_email: "email change",
  new_email_taken: "email change",
};

/** `known` is set in a browser where the address's user has signed in. Such browsers are counted under the user's id. */
export type Asker = { holder: string; email: string; mail: MailKind; toStranger?: boolean; known?: KnownBrowser };

const guessKey = ({ email, known }: Asker) => known?.userId ?? email;

function mailCharges({ holder, email, mail, known }: Asker): Charge[] {
  const keys = known ? [known.userId] : [...new Set([email, mailboxOf(email)])];
  return [
    [mailsByHolder, holder],
    ...keys.map((key): Charge => [mailsByAddress, key]),
    [unansweredByForm(), forms[mail] ?? null],
  ];
}

const strangersKey = ({ toStranger }: Asker) => (toStranger ? "all" : null);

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

export const refundMail = (asker: Asker) =>
  refundAll([...mailCharges(asker), [unansweredByStrangers(), strangersKey(asker)]]);

/** Users must get their codes, and a refusal for other addresses would tell who is one. So these caps drop the mail. */
export async function shouldDrop(asker: Asker): Promise<boolean> {
  if (asker.mail === "reset_no_user") return !(await resetsWithNoUser().spend("all")).ok;
  return !(await unansweredByStrangers().spend(strangersKey(asker))).ok;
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
    [unansweredByForm(), forms[asker.mail] ?? null],
    [unansweredByStrangers(), strangersKey(asker)],
  ]);
}
