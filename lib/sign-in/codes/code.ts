import { createHmac, randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { findKnownBrowser } from "@/lib/http/limits/known-browser";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { recipientLocale } from "@/lib/mail/recipient-locale";
import { sendMail } from "@/lib/mail/send";
import { perProcess } from "@/lib/platform/config/per-process";
import { settings } from "@/lib/platform/config/settings";
import { db } from "@/lib/platform/db/client";
import type { Locale, MailKind } from "@/lib/texts";
import { type Asker, refundGuess, refundMail, shouldDrop, spendGuess, spendMail } from "./code-limits";

const CODE_MINUTES = 10;

/** A code is good only for the holder, the mail and the address that it was made for. */
export type CodeRequest = {
  /** The id of an attempt, or of whatever else is bound to one browser. */
  holder: string;
  email: string;
  /** A mail whose text has no {code} looks the same from outside, but nobody can answer it. */
  mail: MailKind;
  values?: Record<string, string>;
  /** The address has no user, and the form must neither say so nor stop working for users: see `shouldDrop`. */
  toStranger?: boolean;
  /** The visitor has just passed the check for bots, so the higher cap holds. */
  isChecked?: boolean;
  /** For an address with no user. The default is the visit's language. */
  locale?: Locale;
};

/** How long this process's last mail took to send. */
const lastMail = perProcess("last-code-mail", () => ({ ms: 0 }));

// Keyed, since a plain hash of eight digits is reversed in a moment.
function hashCode(secret: string, { holder, email, mail }: CodeRequest, code: string): string {
  return createHmac("sha256", secret)
    .update(JSON.stringify(["code", holder, email, mail, code]))
    .digest("base64url");
}

/** Without a visit, the request counts as a stranger's. */
async function askerOf(request: CodeRequest, visit: Visit | undefined): Promise<Asker> {
  return { ...request, known: visit && (await findKnownBrowser(visit, request.email)) };
}

/** Mails a new code, which replaces the holder's last. If the mail fails, the last one stays good. */
export async function mailCode(request: CodeRequest, visit?: Visit): Promise<Result> {
  const { holder } = request;
  const asker = await askerOf(request, visit);
  const allowed = await spendMail(asker);
  if (!allowed.ok) return allowed;

  const code = String(randomInt(100_000_000)).padStart(8, "0");
  const hash = hashCode(settings().AUTH_SECRET[0], request, code);
  const stored = { hash, expiresAt: new Date(Date.now() + CODE_MINUTES * 60_000) };
  const last = await db().code.findUnique({ where: { holder } });
  // Before the mail, which may be slow: a second click must find that there is a code.
  await db().code.upsert({ where: { holder }, create: { holder, ...stored }, update: stored });

  const sent = (await shouldDrop(asker)) ? await seemToSend() : await send(request, code, visit);
  if (sent.ok) return sent;
  await db().code.updateMany({ where: { holder, hash }, data: last ?? { expiresAt: new Date(0) } });
  await refundMail(asker);
  return sent;
}

async function send({ email, mail, values, locale }: CodeRequest, code: string, visit?: Visit): Promise<Result> {
  const start = performance.now();
  // Anybody can ask for a mail to a user, so the user's own language comes first.
  const language = await recipientLocale(email, db(), locale ?? visit?.locale);
  const sent = await sendMail(email, mail, { ...values, code }, language);
  if (sent.ok) lastMail.ms = performance.now() - start;
  return sent;
}

/** Takes as long as a mail does, so that the time does not tell who is a user. */
async function seemToSend(): Promise<Result> {
  await sleep(lastMail.ms);
  return { ok: true };
}

/** Whether a code was mailed for this holder, and is still good. */
export async function hasCode(holder: string): Promise<boolean> {
  return (await db().code.count({ where: { holder, expiresAt: { gt: new Date() } } })) > 0;
}

export async function dropCode(holder: string): Promise<void> {
  await db().code.deleteMany({ where: { holder } });
}

/** Uses the code up if it is right. */
export async function spendCode(request: CodeRequest, typed: string, visit?: Visit): Promise<Result> {
  const { holder } = request;
  const asker = await askerOf(request, visit);
  const allowed = await spendGuess(asker, await hasCode(holder));
  if (!allowed.ok) return allowed;

  const code = typed.normalize("NFKC").replace(/[\s\p{Cf}-]/gu, "");
  const hashes = settings().AUTH_SECRET.map((secret) => hashCode(secret, request, code));
  const { count } = await db().code.deleteMany({
    where: { holder, hash: { in: hashes }, expiresAt: { gt: new Date() } },
  });
  if (count === 0) return refuse("wrong_code");
  await refundGuess(asker);
  return { ok: true };
}
