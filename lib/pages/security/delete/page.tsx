import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { Anchor } from "@/lib/ui/anchor";
import { Button } from "@/lib/ui/button";
import { FeatureCards } from "@/lib/ui/feature-cards";
import { Checkbox } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";
import { checkNotLastAdmin } from "@/lib/users/admins";

export const generateMetadata = titled("deletePage.title");

export default async function DeletePage(props: PageProps) {
  const t = await getT();
  const { user } = await requireSignedIn({ recent: true });
  const query = await readQuery(props);
  const check = await checkNotLastAdmin(db(), user.id);
  const days = config().audit?.retentionDays;
  const account = user.name && user.email ? `${user.name} (${user.email})` : (user.name ?? user.email ?? user.id);

  return (
    <NarrowPage
      framed
      title={t("deletePage.title")}
      intro={t("deletePage.lead")}
      footer={<Anchor href={lanyardPath("/security")}>{t("security.back")}</Anchor>}
    >
      <Outcome query={check.ok ? query : { error: check.error }} />
      <FeatureCards page="deleteUser" userId={user.id} />
      {check.ok && (
        <Form action={lanyardPath("/security/delete/submit")}>
          <p className="ly:font-medium ly:wrap-anywhere">{t("deletePage.whose", { account })}</p>
          <p className="ly:text-sm ly:text-muted-foreground">
            {t("deletePage.kept")}{" "}
            {days && days < Infinity ? t("deletePage.keptFor", { days }) : t("deletePage.keptForEver")}
          </p>
          <Checkbox label={t("deletePage.understood")} name="understood" required />
          <Button variant="danger" wide>
            {t("deletePage.submit")}
          </Button>
        </Form>
      )}
    </NarrowPage>
  );
}
