// What Lanyard needs around every page, whatever its layout. It draws only in an impersonation or an outage.

import { headers } from "next/headers";
import type { ReactNode } from "react";
import { useT } from "#texts";
import { config } from "@/lib/platform/config/config";
import { locales } from "@/lib/platform/config/locales";
import { BrowserTexts } from "@/lib/ui/browser-texts";
import { ButtonLink } from "@/lib/ui/button";
import { FormScript } from "@/lib/ui/form-script";
import { HeaderDataProvider } from "@/lib/ui/frame-context";
import { describeHeader } from "@/lib/ui/header";
import { ImpersonationBanner } from "@/lib/ui/impersonation-banner";
import { NarrowPage } from "@/lib/ui/page";
import { PolicyBoundary } from "@/lib/ui/policy-boundary";
import { ReportTimeZone } from "@/lib/ui/report-time-zone";
import { findVisitor } from "@/lib/ui/visitor";

export default async function Template({ children }: { children: ReactNode }) {
  // This reads the request, which makes every page dynamic unless it is `force-static`. A nonce needs that.
  const { user, path, isStatic, outage } = await findVisitor();
  const nonce = (await headers()).get("content-security-policy")?.match(/'nonce-([^']+)'/)?.[1];
  return (
    <PolicyBoundary staticPages={config().staticPages ?? []} isStatic={isStatic}>
      <FormScript nonce={nonce} />
      <ReportTimeZone />
      <ImpersonationBanner />
      <BrowserTexts>
        <HeaderDataProvider value={{ ...(await describeHeader(user)), locales: isStatic ? [] : locales() }}>
          {outage ? <Unavailable path={path} reference={outage} /> : children}
        </HeaderDataProvider>
      </BrowserTexts>
    </PolicyBoundary>
  );
}

// For the request that is first to meet an outage, before proxy.ts knows. An error.tsx would need JavaScript.
function Unavailable({ path, reference }: { path: string; reference: string }) {
  const t = useT();
  return (
    <NarrowPage
      title={t("unavailable.title")}
      intro={t("unavailable.intro")}
      footer={t("common.reference", { ref: reference })}
    >
      <ButtonLink href={path}>{t("unavailable.retry")}</ButtonLink>
    </NarrowPage>
  );
}
