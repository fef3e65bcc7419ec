"use client";

import { createContext, type ReactNode } from "react";
import type { Locale } from "@/lib/texts";
import type { Texts } from "@/lib/texts/merge";

type Sent = { locale: Locale; timeZone?: string; texts: Texts };

// Every page loads this file, so it leaves next-intl to the client components that call `useT`.
export const TextsContext = createContext<Sent | undefined>(undefined);

export function TextsProvider({ value, children }: { value: Sent; children: ReactNode }) {
  return <TextsContext value={value}>{children}</TextsContext>;
}
