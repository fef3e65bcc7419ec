import { randomUUID } from "node:crypto";
import { type Result, refuse } from "@/lib/http/refusal";
import { config } from "@/lib/platform/config/config";
import { settings } from "@/lib/platform/config/settings";
import { type Locale, type MailKind, type Translator, translatorFor } from "@/lib/texts";
import type { ReactMail } from "./compose";
import type { Occasion } from "./content";
import { recipientLocale } from "./recipient-locale";
import { callService, type MailService, type OutgoingMail } from "./service";

/** SMTP_URL wins, so that development and tests keep their mail in their inbox. */
export function activeMailService(): MailService | undefined {
  return settings().SMTP_URL === undefined ? config().mailService : undefined;
}

export function canMail(): boolean {
  return settings().SMTP_URL !== undefined || config().mailService !== undefined;
}

/** Sends one of the mails in the texts, in `locale` or else in the recipient's language. Its values stay plain text. */
export function sendMail(
  to: string,
  kind: MailKind,
  values: Record<string, string> = {},
  locale?: Locale,
  { idempotencyKey, ...occasion }: Occasion & { idempotencyKey?: string } = {},
): Promise<Result> {
  const compose: Compose = async (t) => (await import("./compose")).composeMail(t, kind, values, occasion);
  return send(to, compose, { locale, idempotencyKey });
}

/** Sends a component in the shared layout. `write` gets the translator of `locale`, or else of the recipient's language. */
export function sendReactMail(to: string, write: (t: Translator) => ReactMail, options: Sending = {}): Promise<Result> {
  return send(to, async (t) => (await import("./compose")).composeReactMail(t, write(t)), options);
}

type Sending = { locale?: Locale; idempotencyKey?: string };
type Compose = (t: Translator) => Promise<Pick<OutgoingMail, "subject" | "text" | "html">>;

async function send(to: string, compose: Compose, { locale, idempotencyKey = randomUUID() }: Sending): Promise<Result> {
  if (!canMail()) return refuse("mail_failed", { cause: "SMTP_URL is not set." });
  try {
    const parts = await compose(await translatorFor(locale ?? (await recipientLocale(to))));
    await handOver({ from: settings().MAIL_FROM ?? "", to, ...parts, idempotencyKey });
    return { ok: true };
  } catch (cause) {
    return refuse("mail_failed", { cause });
  }
}

async function handOver(mail: OutgoingMail): Promise<void> {
  const service = activeMailService();
  if (service) return callService(service, (signal) => service.send(mail, signal));
  const { from, to, subject, text, html } = mail;
  const { mailDeadline, mailTransport } = await import("./transport");
  await mailTransport().sendMail({ from, to: { name: "", address: to }, subject, text, html, signal: mailDeadline() });
}
