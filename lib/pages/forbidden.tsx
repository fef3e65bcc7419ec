import { useT } from "#texts";
import { ButtonLink } from "@/lib/ui/button";
import { NarrowPage } from "@/lib/ui/page";
import { titled } from "@/lib/ui/texts";

export const generateMetadata = titled("forbidden.title");

export default function Forbidden() {
  const t = useT();
  return (
    <NarrowPage title={t("forbidden.title")} intro={t("forbidden.intro")}>
      <ButtonLink href="/">{t("common.goHome")}</ButtonLink>
    </NarrowPage>
  );
}
