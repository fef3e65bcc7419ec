import type { ReactNode } from "react";
import { pickTexts } from "@/lib/texts/merge";
import { getT } from "./texts";
import { TextsProvider } from "./texts-context";

/** What Lanyard's components read when they stand inside a client component. Every page carries these, so keep them few. */
const always = [
  "common.appName",
  "header",
  "fields",
  "grantStates",
  "providerButtons",
  "passkeys.use",
  "passkeys.failed",
  "errors.passkey_exists",
  "welcome.agree",
  "welcome.terms",
  "welcome.privacy",
];

/** Sends sections or single texts to the client components inside it, for their `useT()`. */
export async function BrowserTexts({ paths = [], children }: { paths?: string[]; children: ReactNode }) {
  const { locale, timeZone, messages } = await getT();
  const texts = pickTexts(messages, [...always, ...paths]);
  return <TextsProvider value={{ locale, timeZone, texts }}>{children}</TextsProvider>;
}
