import { createTranslator } from "use-intl/core";
import type { Messages } from ".";
import type { Locale } from "./languages";

/** `t("path", values)` gives a text. `t.locale` is its language, for dates and numbers. */
export function makeTranslator(locale: Locale, messages: Messages) {
  return Object.assign(createTranslator({ locale, messages, timeZone: "UTC" }), { locale, messages });
}

/** `timeZone` is the visitor's, on a page whose browser has reported it. */
export type Translator = ReturnType<typeof makeTranslator> & { timeZone?: string };
