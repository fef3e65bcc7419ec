import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { findDeletionStatus } from "@/lib/tokens/signals/deletion-status";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("dataDeletion.title");

/** The status page to which a provider sends a person who has asked it to have their data deleted here. */
export default async function DataDeletionPage(props: PageProps) {
  const t = await getT();
  const { code = "" } = await readQuery(props);
  const status = await findDeletionStatus(code);
  return (
    <NarrowPage title={t("dataDeletion.title")} intro={t(`dataDeletion.${status ?? "unknown"}`)}>
      {status && <p>{t("dataDeletion.code", { code })}</p>}
    </NarrowPage>
  );
}
