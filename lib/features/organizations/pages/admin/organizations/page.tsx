import { type PageProps, readQuery, requireFeature, requireSignedIn } from "@/lib/auth";
import { searchOrganizations } from "@/lib/features/organizations/admin/search";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { withQuery } from "@/lib/http/urls";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { Anchor } from "@/lib/ui/anchor";
import { Button } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { Field } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Page } from "@/lib/ui/page";
import { Pager } from "@/lib/ui/pager";
import { Row, Rows } from "@/lib/ui/rows";
import { SectionTabs } from "@/lib/ui/section-tabs";
import { getT, titled } from "@/lib/ui/texts";
import { formatDay } from "@/lib/ui/time";

export const generateMetadata = titled("organizations.title");

const path = lanyardPath("/admin/organizations");

export default async function AdminOrganizationsPage(props: PageProps) {
  requireFeature("organizations");
  await requireSignedIn({ role: ADMIN });
  const t = await getT();
  const { q, after } = await readQuery(props);
  const { organizations, next } = await searchOrganizations(q, { after });

  return (
    <Page title={t("admin.title")} tabs={<SectionTabs section="admin" current={path} />}>
      <Card title={t("organizations.title")} intro={t("organizationList.hint")}>
        <Form action={path} method="get" inline>
          <Field label={t("organizationList.find")} name="q" type="search" defaultValue={q} autoComplete="off" />
          <Button>{t("admin.search")}</Button>
        </Form>
        {organizations.length === 0 && (
          <p className="ly:text-sm ly:text-muted-foreground">{t("organizationList.none")}</p>
        )}
        <Rows>
          {organizations.map(({ slug, name, members, createdAt }) => (
            <Row
              key={slug}
              title={
                <span className="ly:wrap-anywhere">
                  <Anchor href={`${path}/${slug}`}>{name}</Anchor>
                </span>
              }
              detail={t("organizationList.summary", { slug, members, day: formatDay(createdAt, t) })}
            />
          ))}
        </Rows>
        <Pager
          first={after !== undefined && { href: withQuery(path, { q }), text: t("userList.first") }}
          next={next !== undefined && { href: withQuery(path, { q, after: next }), text: t("userList.next") }}
        />
      </Card>
    </Page>
  );
}
