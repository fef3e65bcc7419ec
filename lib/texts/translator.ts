import { type _Translator, createTranslator } from "use-intl/core";
import type { Messages } from ".";
import type { Locale } from "./languages";

/** `t("path", values)` gives a text. `t.locale` is its language, for dates and numbers. */
export function makeTranslator(locale: Locale, messages: Messages): Translator {
  return Object.assign(createTranslator({ locale, messages, timeZone: "UTC" }), { locale, messages });
}

// Written out, since an inferred type would be fixed when we compile, without the owner's texts.
export type Translator = _Translator<Messages> & {
  locale: Locale;
  messages: Messages;
  /** The visitor's, on a page whose browser has reported it. */
  timeZone?: string;
};
