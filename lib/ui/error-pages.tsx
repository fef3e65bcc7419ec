import type { ReactNode } from "react";
import { useT } from "#texts";
import { ButtonLink } from "./button";
import { NarrowPage } from "./page";
import { getT, titled } from "./texts";
import { findVisitor } from "./visitor";

export const forbiddenMetadata = titled("forbidden.title");
export const ForbiddenPage = () => <DeadEnd kind="forbidden" />;

export const notFoundMetadata = titled("notFound.title");
export const NotFoundPage = () => <DeadEnd kind="notFound" />;

function DeadEnd({ kind }: { kind: "forbidden" | "notFound" }) {
  const t = useT();
  return (
    <NarrowPage title={t(`${kind}.title`)} intro={t(`${kind}.intro`)}>
      <ButtonLink href="/">{t("common.goHome")}</ButtonLink>
    </NarrowPage>
  );
}

/** For a request that meets an outage before any proxy.ts knows of it. An error.tsx would need JavaScript. */
export async function UnlessOutage({ children }: { children: ReactNode }) {
  const { path, outage } = await findVisitor();
  if (!outage) return children;
  const t = await getT();
  return (
    <NarrowPage
      title={t("unavailable.title")}
      intro={t("unavailable.intro")}
      footer={t("common.reference", { ref: outage })}
    >
      <ButtonLink href={path}>{t("unavailable.retry")}</ButtonLink>
    </NarrowPage>
  );
}
