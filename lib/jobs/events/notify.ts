import type { Visit } from "@/lib/http/visit";
import { recipientLocale } from "@/lib/mail/recipient-locale";
import { canMail } from "@/lib/mail/send";
import { db, type Transaction } from "@/lib/platform/db/client";
import type { Locale, MailKind } from "@/lib/texts";
import { deliverAfterCommit } from "./emit";
import type { Notice } from "./handlers";
import { addDeliveries } from "./outbox";

/**
 * Tells a user of a change, by way of the outbox. Pass its transaction, so that the two are kept or lost together.
 * `visit` is the browser in which the user made the change. `locale` is for an address that is no user's any more.
 */
export async function notify(
  email: string | null,
  kind: MailKind,
  values?: Record<string, string>,
  tx: Transaction = db(),
  { visit, locale }: { visit?: Pick<Visit, "userAgent">; locale?: Locale } = {},
): Promise<void> {
  if (!email || !canMail()) return;
  const data: Notice = {
    to: email,
    kind,
    values,
    userAgent: visit?.userAgent,
    locale: locale ?? (await recipientLocale(email, tx)),
  };
  const ids = await addDeliveries(tx, { event: "notice", userId: null, data }, ["mail"]);
  for (const id of ids) await deliverAfterCommit(tx, { id });
}
