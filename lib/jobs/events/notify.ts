import type { Visit } from "@/lib/http/visit";
import { userLocale } from "@/lib/mail/recipient-locale";
import { canMail } from "@/lib/mail/send";
import { db, type Transaction } from "@/lib/platform/db/client";
import type { Locale, MailKind } from "@/lib/texts";
import { deliverAfterCommit } from "./emit";
import type { Notice } from "./handlers";
import { addDeliveries } from "./outbox";

type Options = {
  /** The browser in which the user made the change. */
  visit?: Pick<Visit, "userAgent"> & Partial<Pick<Visit, "timeZone">>;
  /** In place of the recipient's language. */
  locale?: Locale;
  /** The id under which `findFailures` knows the mail. */
  eventId?: string;
};

/** Tells a user of a change, by way of the outbox. Pass its transaction, so that the two are kept or lost together. */
export async function notify(
  email: string | null,
  kind: MailKind,
  values?: Record<string, string>,
  tx: Transaction = db(),
  { visit, locale, eventId }: Options = {},
): Promise<void> {
  if (!email || !canMail()) return;
  const select = { locale: true, browserLocale: true, timeZone: true };
  const user = await tx.user.findUnique({ where: { email }, select });
  const data: Notice = {
    to: email,
    kind,
    values,
    userAgent: visit?.userAgent,
    locale: locale ?? userLocale(user),
    timeZone: user?.timeZone ?? visit?.timeZone,
  };
  const ids = await addDeliveries(tx, { event: "notice", eventId, userId: null, data }, ["mail"]);
  for (const id of ids) await deliverAfterCommit(tx, { id });
}
