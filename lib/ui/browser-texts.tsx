import { cache, type ReactNode } from "react";
import { pickTexts } from "@/lib/texts/merge";
import { getT } from "./texts";
import { type SentTexts, TextsProvider } from "./texts-context";

/** What Lanyard's components read when they stand inside a client component. Every page carries these, so keep them few. */
const always = ["common.appName", "header", "fields", "grantStates"];

export const textsToSend = cache(async (...paths: string[]): Promise<SentTexts> => {
  const { locale, timeZone, messages } = await getT();
  return { locale, timeZone, texts: pickTexts(messages, [...always, ...paths]) };
});

/** Sends sections or single texts to the client components inside it, for their `useT()`. */
export async function BrowserTexts({ paths = [], children }: { paths?: string[]; children: ReactNode }) {
  return <TextsProvider value={await textsToSend(...paths)}>{children}</TextsProvider>;
}
