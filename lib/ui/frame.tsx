import type { ReactNode } from "react";
import { locales } from "@/lib/platform/config/locales";
import { OutermostFrame } from "./frame-context";
import { Header } from "./header";
import { LanguageForm } from "./language-form";
import { findVisitor } from "./visitor";

/** The header and the main column. Import it from page.tsx, which gives client components client-frame.tsx instead. */
export async function Frame({ children }: { children: ReactNode }) {
  const { user, path, isStatic } = await findVisitor();
  // A static page is built once, in the first language.
  const footer = !isStatic && locales().length > 1 && <LanguageForm locales={locales()} returnTo={path} />;
  return (
    <OutermostFrame header={<Header user={user} path={path} />} footer={footer}>
      {children}
    </OutermostFrame>
  );
}
