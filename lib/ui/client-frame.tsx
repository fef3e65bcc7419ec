"use client";

import { usePathname } from "next/navigation";
import { type ReactNode, useContext } from "react";
import { FrameDataContext, OutermostFrame } from "./frame-context";
import type { OwnersFrameProps } from "./frame-props";
import { HeaderBar } from "./header-bar";
import { LanguageForm } from "./language-form";

/** What "#frame" is inside a client component. It has a header only below a `<Site>`, which tells it the user. */
export function Frame({ children }: { children: ReactNode }) {
  const data = useContext(FrameDataContext);
  const path = usePathname() ?? "";
  const header = data && <HeaderBar {...data} path={path} />;
  const footer = data && data.locales.length > 1 && <LanguageForm locales={data.locales} returnTo={path} />;
  return (
    <OutermostFrame header={header} footer={footer}>
      {children}
    </OutermostFrame>
  );
}

/** frame.tsx may be a server component, which a client component cannot draw. */
export function OwnersFrame({ otherwise }: OwnersFrameProps) {
  return <Frame>{otherwise}</Frame>;
}
