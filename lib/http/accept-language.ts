import Negotiator from "negotiator";
import { locales, offeredLocale } from "@/lib/platform/config/locales";
import type { Locale } from "@/lib/texts";

/** The language on offer that best fits an Accept-Language header. */
export function acceptedLocale(header: string | null): Locale {
  const accepted = new Negotiator({ headers: { "accept-language": header ?? "" } }).language(locales());
  return offeredLocale(accepted) ?? locales()[0];
}
