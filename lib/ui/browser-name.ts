import Bowser from "bowser";
import type { Translator } from "@/lib/texts";

export function browserName(userAgent: string | null, t: Translator): string {
  const parsed = userAgent ? Bowser.parse(userAgent) : undefined;
  const browser = parsed?.browser.name || t("security.unknownBrowser");
  return parsed?.os.name ? t("security.browserOn", { browser, system: parsed.os.name }) : browser;
}
