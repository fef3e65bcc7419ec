import features from "#feature-texts/en";
import product from "#owner/messages/en/product.json" with { type: "json" };
import account from "./en/account.json" with { type: "json" };
import admin from "./en/admin.json" with { type: "json" };
import api from "./en/api.json" with { type: "json" };
import audit from "./en/audit.json" with { type: "json" };
import common from "./en/common.json" with { type: "json" };
import factors from "./en/factors.json" with { type: "json" };
import forms from "./en/forms.json" with { type: "json" };
import invitations from "./en/invitations.json" with { type: "json" };
import mail from "./en/mail.json" with { type: "json" };
import pages from "./en/pages.json" with { type: "json" };
import passwords from "./en/passwords.json" with { type: "json" };
import profile from "./en/profile.json" with { type: "json" };
import signIn from "./en/sign-in.json" with { type: "json" };
import tokens from "./en/tokens.json" with { type: "json" };
import { type Locale, translations } from "./languages";
import { mergeTexts } from "./merge";
import { makeTranslator, type Translator } from "./translator";

export type { Locale, Translator };

const files = [
  common,
  forms,
  audit,
  pages,
  profile,
  signIn,
  tokens,
  api,
  passwords,
  factors,
  invitations,
  mail,
  account,
  admin,
  ...features,
] as const;

type Joined<Files> = Files extends readonly [infer First, ...infer Rest] ? First & Joined<Rest> : unknown;
// The owner's file adds texts, and overrides any of Lanyard's. Inside `files`, its type would be fixed when we compile.
type All = Joined<typeof files> & typeof product;

export const messages = mergeTexts(...files, product) as All;
export const locale = "en";

export type Messages = All;
export type ErrorCode = keyof All["errors"];
export type NoticeCode = keyof All["notices"];
export type MailKind = keyof All["mail"];
export type EventType = keyof All["events"];

/** The English texts, for commands and for answers to programs. docs/pages.md says how to get a visitor's. */
export const t = makeTranslator(locale, messages);

const translators = new Map<Locale, Translator>();

/** A text that the language lacks is given in English. */
export async function translatorFor(language: Locale): Promise<Translator> {
  if (language === "en") return t;
  const known = translators.get(language);
  if (known) return known;
  const { default: translated } = await translations[language]();
  const translator = makeTranslator(language, mergeTexts(messages, ...translated) as All);
  translators.set(language, translator);
  return translator;
}

export function isErrorCode(code: unknown): code is ErrorCode {
  return typeof code === "string" && Object.hasOwn(messages.errors, code);
}
