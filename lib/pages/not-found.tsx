import { useT } from "#texts";
import { ButtonLink } from "@/lib/ui/button";
import { NarrowPage } from "@/lib/ui/page";
import { titled } from "@/lib/ui/texts";

export const generateMetadata = titled("notFound.title");

export default function NotFound() {
  const t = useT();
  return (
    <NarrowPage title={t("notFound.title")} intro={t("notFound.intro")}>
      <ButtonLink href="/">{t("common.goHome")}</ButtonLink>
    </NarrowPage>
  );
}
