// What "#texts" is inside a client component.
import { use, useContext, useMemo } from "react";
import type { Locale, Messages, Translator } from "@/lib/texts";
import { makeTranslator } from "@/lib/texts/translator";
import { TextsContext } from "./texts-context";
import type { Clock } from "./time";

let english: Promise<{ t: Translator }> | undefined;

/** It knows the texts that `<BrowserTexts>` has sent. Where there is none, as in global-error.tsx, it fetches English. */
export function useT(): Translator {
  const sent = useContext(TextsContext);
  const t = useMemo(
    () => sent && Object.assign(makeTranslator(sent.locale, sent.texts as Messages), { timeZone: sent.timeZone }),
    [sent],
  );
  if (t) return t;
  english ??= import("@/lib/texts");
  return use(english).t;
}

export function useClock(): Clock {
  return useContext(TextsContext) ?? { locale: "en" };
}

export function useLocale(): Locale {
  return useContext(TextsContext)?.locale ?? "en";
}
