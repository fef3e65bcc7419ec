"use client";

import { usePathname } from "next/navigation";
import { type ReactNode, useContext } from "react";
import { HeaderDataContext, OutermostFrame } from "./frame-context";
import { HeaderBar } from "./header-bar";
import { LanguageForm } from "./language-form";

/** What "#frame" is inside a client component. It shows the user for whom lib/pages/template.tsx was last drawn. */
export function Frame({ children }: { children: ReactNode }) {
  const { locales, ...data } = useContext(HeaderDataContext);
  const path = usePathname() ?? "";
  const header = <HeaderBar {...data} path={path} />;
  const footer = locales.length > 1 && <LanguageForm locales={locales} returnTo={path} />;
  return (
    <OutermostFrame header={header} footer={footer}>
      {children}
    </OutermostFrame>
  );
}
