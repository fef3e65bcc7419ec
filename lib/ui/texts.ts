import type { Metadata } from "next";
import { cache, use } from "react";
import { type Locale, type Translator, translatorFor } from "@/lib/texts";
import type { Clock } from "./time";
import { findVisitor } from "./visitor";

/** The translator for the visitor's language, in a page, an async component or a server action. */
export const getT = cache(async (): Promise<Translator> => {
  const { locale, timeZone } = await findVisitor();
  const shared = await translatorFor(locale);
  // A copy, since every request in this language gets the same translator.
  return Object.assign(shared.bind(null), shared, { timeZone });
});

/** For a component that is not async. Import it from "#texts", which gives client components client-texts.ts instead. */
export function useT(): Translator {
  return use(getT());
}

export function useLocale(): Locale {
  return useT().locale;
}

export function useClock(): Clock {
  return useT();
}

/** A page's `generateMetadata`, where that is only a title. */
export function titled(title: Parameters<Translator>[0]) {
  return async (): Promise<Metadata> => ({ title: (await getT())(title) });
}
