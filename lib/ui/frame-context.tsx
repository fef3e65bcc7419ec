"use client";

import { createContext, type ReactNode, useContext, useEffect } from "react";
import { TIME_ZONE_COOKIE } from "@/lib/http/time-zone";
import type { Locale } from "@/lib/texts";
import type { HeaderData } from "./header-bar";
import { type SentTexts, TextsContext } from "./texts-context";
import "./styles.css";

export type FrameData = HeaderData & { locales: Locale[] };

/** For a `<Page>` in a client component, which cannot read the session or the configuration. */
export const FrameDataContext = createContext<FrameData | undefined>(undefined);

type Props = { data: FrameData; texts: SentTexts; above: ReactNode; children: ReactNode };

/** The browser's half of `Surroundings`. Only the outermost one does anything. */
export function OutermostSurroundings({ data, texts, above, children }: Props) {
  const sentTexts = useContext(TextsContext);
  useEffect(reportTimeZone, []);
  if (useContext(FrameDataContext)) return children;
  return (
    <FrameDataContext value={data}>
      <TextsContext value={sentTexts ?? texts}>
        {above}
        {children}
      </TextsContext>
    </FrameDataContext>
  );
}

/** Tells the server the browser's zone, for the pages that follow. */
function reportTimeZone() {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const secure = location.protocol === "https:" ? "; Secure" : "";
  // biome-ignore lint/suspicious/noDocumentCookie: older browsers lack the Cookie Store API.
  document.cookie = `${TIME_ZONE_COOKIE}=${encodeURIComponent(timeZone)}; Path=/; SameSite=Lax; Max-Age=2592000${secure}`;
}

const IsFramed = createContext(false);

/** Draws the header, the main column and the footer, unless a frame further out has done so. */
export function OutermostFrame({ header, footer, children }: Record<"header" | "footer" | "children", ReactNode>) {
  if (useContext(IsFramed)) return children;
  return (
    <IsFramed value>
      {header}
      <main
        id="main"
        className="ly:mx-auto ly:w-full ly:max-w-4xl ly:px-4 ly:py-8 ly:sm:px-6 ly:sm:py-12 ly:nested:p-0"
      >
        {children}
      </main>
      {footer && <footer className="ly:flex ly:justify-center ly:px-4 ly:pb-8 ly:nested:hidden">{footer}</footer>}
    </IsFramed>
  );
}
