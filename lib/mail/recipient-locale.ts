import type { User } from "#prisma-client";
import { locales, offeredLocale } from "@/lib/platform/config/locales";
import { db, type Transaction } from "@/lib/platform/db/client";
import type { Locale } from "@/lib/texts";

/** The user's choice, else the language of their browser at their first sign-in. */
export function userLocale(user: Pick<User, "locale" | "browserLocale"> | null, fallback = locales()[0]): Locale {
  return offeredLocale(user?.locale) ?? offeredLocale(user?.browserLocale) ?? fallback;
}

/** The language of the user who has this email address. Anyone else gets `fallback`, or the first. */
export async function recipientLocale(email: string, tx?: Transaction, fallback?: Locale): Promise<Locale> {
  if (locales().length === 1) return locales()[0];
  const select = { locale: true, browserLocale: true };
  return userLocale(await (tx ?? db()).user.findUnique({ where: { email }, select }), fallback);
}
