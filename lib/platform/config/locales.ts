import { config } from "@/lib/platform/config/config";
import type { Locale } from "@/lib/texts";

/** The languages on offer. The first is for a visitor who asks for none of them. */
export function locales(): [Locale, ...Locale[]] {
  const [first = "en", ...others] = config().locales ?? [];
  return [first, ...others];
}

/** A stored or sent language, if it is on offer. */
export function offeredLocale(value: unknown): Locale | undefined {
  return locales().find((locale) => locale === value);
}
