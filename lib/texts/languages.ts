import { translations as own } from "#owner/messages/languages";

/** The translations, each loaded when it is first asked for. `locales` in lanyard.config.ts says which are offered. */
export const translations = {
  de: () => import("./de"),
  es: () => import("./es"),
  ...own,
};

export type Locale = "en" | keyof typeof translations;
