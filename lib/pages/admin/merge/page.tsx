import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { AdminPage } from "@/lib/ui/admin-page";
import { Button } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { Field } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { MergePreview } from "@/lib/ui/merge-preview";
import { Outcome } from "@/lib/ui/outcome";
import { getT, titled } from "@/lib/ui/texts";
import { findUserId } from "@/lib/users/find-user";
import { mergeUsers } from "@/lib/users/merge/merge";

export const generateMetadata = titled("merge.title");

async function findUser(who: string | undefined) {
  const id = who && (await findUserId(who));
  return id ? db().user.findUnique({ where: { id } }) : null;
}

export default async function AdminMergePage(props: PageProps) {
  const t = await getT();
  const { user } = await requireSignedIn({ role: ADMIN });
  const query = await readQuery(props);
  if (!config().merging) {
    return (
      <AdminPage section="users" title={t("merge.title")}>
        <Outcome query={{ error: "merge_off" }} />
      </AdminPage>
    );
  }
  const [from, into] = [await findUser(query.from), await findUser(query.into)];
  const isUnknown = (query.from && !from) || (query.into && !into);

  return (
    <AdminPage section="users" title={t("merge.title")}>
      <Outcome query={isUnknown ? { error: "no_such_user" } : query} />
      <Card title={t("merge.choose")}>
        <Form action={lanyardPath("/admin/merge")} method="get">
          <Field label={t("merge.from")} name="from" defaultValue={query.from} autoComplete="off" required />
          <Field label={t("merge.into")} name="into" defaultValue={query.into} autoComplete="off" required />
          <Button variant="secondary">{t("merge.preview")}</Button>
        </Form>
      </Card>
      {from && into && (
        <Card title={t("merge.preview")}>
          <MergePreview
            from={from}
            into={into}
            preview={await mergeUsers(from.id, into.id, { actor: user.id, dryRun: true })}
            form={{ action: lanyardPath("/admin/merge/submit"), fields: { from: from.id, into: into.id } }}
            namesTables
          />
        </Card>
      )}
    </AdminPage>
  );
}
