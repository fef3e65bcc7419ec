import type { User } from "#prisma-client";
import type { Visit } from "@/lib/http/visit";
import { locales, offeredLocale } from "@/lib/platform/config/locales";
import { db } from "@/lib/platform/db/client";
import type { Locale } from "@/lib/texts";

const A_YEAR_SECONDS = 365 * 24 * 60 * 60;

/** The cookie serves where no user is read: before a sign-in, and on the page for an outage. */
export async function chooseLanguage(visit: Visit, locale: Locale, userId?: string): Promise<void> {
  if (userId) await db().user.updateMany({ where: { id: userId }, data: { locale } });
  visit.setCookie("language", locale, A_YEAR_SECONDS);
}

type Known = Pick<User, "id" | "locale" | "browserLocale" | "timeZone">;

/** At a sign-in, the browser learns the user's choice of language, and their mail learns from the browser. */
export async function noteLanguageAndZone(visit: Visit, user: Known): Promise<void> {
  const hasChoice = locales().length > 1;
  const chosen = hasChoice && offeredLocale(user.locale);
  if (chosen) await chooseLanguage(visit, chosen);

  // A borrowed browser's own language says nothing about the user, so only their first counts, or one that was picked.
  const isTelling = !offeredLocale(user.browserLocale) || visit.cookie("language") !== undefined;
  const browserLocale = hasChoice && !chosen && isTelling ? visit.locale : user.browserLocale;
  const timeZone = visit.timeZone ?? user.timeZone;
  if (browserLocale === user.browserLocale && timeZone === user.timeZone) return;
  await db().user.updateMany({ where: { id: user.id }, data: { browserLocale, timeZone } });
}
