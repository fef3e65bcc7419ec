"use client";

import { createContext, type ReactNode } from "react";
import type { Locale } from "@/lib/texts";
import type { Texts } from "@/lib/texts/merge";

export type SentTexts = { locale: Locale; timeZone?: string; texts: Texts };

// Every page loads this file, so it leaves use-intl to the client components that call `useT`.
export const TextsContext = createContext<SentTexts | undefined>(undefined);

export function TextsProvider({ value, children }: { value: SentTexts; children: ReactNode }) {
  return <TextsContext value={value}>{children}</TextsContext>;
}
