"use client";

import { createContext, type ReactNode, useContext } from "react";
import type { Locale } from "@/lib/texts";
import type { HeaderData } from "./header-bar";

type FrameData = HeaderData & { locales: Locale[] };

export const HeaderDataContext = createContext<FrameData>({ links: [], locales: [] });

/** For a `<Page>` in a client component, which cannot read the session or the configuration. */
export function HeaderDataProvider({ value, children }: { value: FrameData; children: ReactNode }) {
  return <HeaderDataContext value={value}>{children}</HeaderDataContext>;
}

const IsFramed = createContext(false);

/** Draws the header, the main column and the footer, unless a frame further out has done so. */
export function OutermostFrame({ header, footer, children }: Record<"header" | "footer" | "children", ReactNode>) {
  if (useContext(IsFramed)) return children;
  return (
    <IsFramed value>
      {header}
      <main id="main" className="mx-auto w-full max-w-4xl px-4 py-8 in-[main]:p-0 sm:px-6 sm:py-12 sm:in-[main]:p-0">
        {children}
      </main>
      {footer && <footer className="flex justify-center px-4 pb-8 in-[main]:hidden">{footer}</footer>}
    </IsFramed>
  );
}
