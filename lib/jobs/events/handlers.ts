import { apartFromRequest } from "@/lib/http/current-request";
import { sendMail } from "@/lib/mail/send";
import { config } from "@/lib/platform/config/config";
import { offeredLocale } from "@/lib/platform/config/locales";
import { activeFeatures } from "@/lib/platform/features";
import type { Locale, MailKind } from "@/lib/texts";
import type { EventContext } from "./types";

export type Notice = {
  to: string;
  kind: MailKind;
  values?: Record<string, string>;
  locale?: Locale;
  timeZone?: string;
  userAgent?: string | null;
};

type Handlers = Record<string, ((event: never) => unknown) | undefined>;

async function notice(event: Notice & EventContext): Promise<void> {
  const { to, kind, values, locale, timeZone, userAgent, id, at } = event;
  const sent = await sendMail(to, kind, values, offeredLocale(locale), { at, timeZone, userAgent, idempotencyKey: id });
  if (!sent.ok) throw sent.cause;
}

/** Each set of handlers, by the name that its deliveries are stored under. */
async function handlerSets(): Promise<Record<string, Handlers | undefined>> {
  const ofFeatures = (await activeFeatures()).map(({ name, events }) => [`feature:${name}`, events]);
  return { mail: { notice }, config: config().events, ...Object.fromEntries(ofFeatures) };
}

/** The names of the sets that handle an event. */
export async function handlersOf(event: string): Promise<string[]> {
  return Object.entries(await handlerSets()).flatMap(([name, handlers]) => (handlers?.[event] ? name : []));
}

export async function callHandler(handler: string, event: string, argument: EventContext): Promise<void> {
  const handlers = (await handlerSets())[handler];
  // During a deployment, another process may have it.
  const handle = handlers?.[event];
  if (!handle) throw new Error(`${handler} has no handler for ${event}.`);
  await apartFromRequest(() => handle.call(handlers, argument as never));
}
