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

/** At a sign-in, the browser learns the user's choice. Without one, their mail takes the browser's language. */
export async function noteLanguage(visit: Visit, user: Pick<User, "id" | "locale" | "browserLocale">): Promise<void> {
  if (locales().length === 1) return;
  const chosen = offeredLocale(user.locale);
  if (chosen) return chooseLanguage(visit, chosen);
  if (user.browserLocale === visit.locale) return;
  await db().user.updateMany({ where: { id: user.id }, data: { browserLocale: visit.locale } });
}
