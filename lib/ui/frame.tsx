import { headers } from "next/headers";
import type { ComponentType, ReactNode } from "react";
import { textsToSend } from "./browser-texts";
import { FormScript } from "./form-script";
import { OutermostFrame, OutermostSurroundings } from "./frame-context";
import type { FrameProps, OwnersFrameProps } from "./frame-props";
import { findFrameData } from "./header";
import { HeaderBar } from "./header-bar";
import { ImpersonationBanner } from "./impersonation-banner";
import { LanguageForm } from "./language-form";
import { findVisitor } from "./visitor";

/** The header and the main column. Import it from page.tsx, which gives client components client-frame.tsx instead. */
export async function Frame({ children }: { children: ReactNode }) {
  const { path } = await findVisitor();
  const { locales, ...data } = await findFrameData();
  const footer = locales.length > 1 && <LanguageForm locales={locales} returnTo={path} />;
  return (
    <Surroundings>
      <OutermostFrame header={<HeaderBar {...data} path={path} />} footer={footer}>
        {children}
      </OutermostFrame>
    </Surroundings>
  );
}

/** The owner's frame.tsx, which can count on a user: a stranger gets Lanyard's header. */
export async function OwnersFrame({ otherwise, ...props }: OwnersFrameProps) {
  // That file imports lanyard/ui, so it is loaded once this one has been.
  const Own: ComponentType<FrameProps> | undefined = (await import("#owner/frame")).default;
  if (!Own || !(await findVisitor()).user) return <Frame>{otherwise}</Frame>;
  return (
    <Surroundings>
      <Own {...props} />
    </Surroundings>
  );
}

/** What Lanyard's components need in the browser. It draws only in an impersonation. */
export async function Surroundings({ children }: { children: ReactNode }) {
  const nonce = (await headers()).get("content-security-policy")?.match(/'nonce-([^']+)'/)?.[1];
  const above = (
    <>
      <FormScript nonce={nonce} />
      <ImpersonationBanner />
    </>
  );
  return (
    <OutermostSurroundings data={await findFrameData()} texts={await textsToSend()} above={above}>
      {children}
    </OutermostSurroundings>
  );
}
