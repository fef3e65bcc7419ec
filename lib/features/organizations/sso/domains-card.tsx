import { db } from "@/lib/platform/db/client";
import { Badge } from "@/lib/ui/badge";
import { Button } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { Fact, Facts } from "@/lib/ui/facts";
import { Field } from "@/lib/ui/field";
import { Form, PostButton } from "@/lib/ui/form";
import { Notice } from "@/lib/ui/notice";
import { Row, Rows } from "@/lib/ui/rows";
import { getT } from "@/lib/ui/texts";
import { type Organization, organizationUrl } from "../membership";
import { MAX_DOMAINS, recordOf } from "./domains";

export async function DomainsCard({
  organization: { id, slug },
  mayAdd,
}: {
  organization: Organization;
  mayAdd: boolean;
}) {
  const t = await getT();
  const domains = await db().domain.findMany({ where: { organizationId: id }, orderBy: { name: "asc" } });
  if (!mayAdd && domains.length === 0) return null;
  const action = (verb: string) => organizationUrl(slug, `/sso/domains/${verb}`);

  return (
    <Card title={t("sso.domains.title")} intro={t("sso.domains.intro", { most: MAX_DOMAINS })}>
      <Rows>
        {domains.map((each) => {
          const { name: domain, verifiedName } = each;
          const record = recordOf(each);
          const detail = !verifiedName && (
            <div className="ly:flex ly:flex-col ly:gap-2">
              <p>{t("sso.domains.addRecord")}</p>
              <Facts>
                <Fact label={t("sso.domains.recordName")}>
                  <code>{record.name}</code>
                </Fact>
                <Fact label={t("sso.domains.recordValue")}>
                  <code>{record.value}</code>
                </Fact>
              </Facts>
            </div>
          );
          const badge = verifiedName ? (
            <Badge tone="good">{t("sso.domains.verified")}</Badge>
          ) : (
            <Badge tone="warn">{t("sso.domains.waiting")}</Badge>
          );
          const ask = {
            question: t("sso.domains.askRemove", { domain }),
            detail: t(verifiedName ? "sso.domains.removeDetail" : "sso.domains.removeWaitingDetail"),
          };
          return (
            <Row
              key={domain}
              title={
                <span className="ly:wrap-anywhere">
                  {domain} {badge}
                </span>
              }
              detail={detail}
            >
              {!verifiedName && (
                <PostButton action={action("check")} fields={{ domain }} small>
                  {t("sso.domains.check", { domain })}
                </PostButton>
              )}
              <PostButton action={action("remove")} fields={{ domain }} variant="danger" small ask={ask}>
                {t("sso.domains.remove", { domain })}
              </PostButton>
            </Row>
          );
        })}
      </Rows>
      {mayAdd && (
        <Form action={action("add")} inline>
          <Field
            label={t("sso.domains.field")}
            name="domain"
            placeholder="example.com"
            autoCapitalize="none"
            spellCheck={false}
            required
          />
          <Button variant="secondary">{t("sso.domains.add")}</Button>
        </Form>
      )}
      {process.env.NODE_ENV === "development" && (
        <Notice tone="neutral">
          <p>{t("sso.domains.inDevelopment")}</p>
          <code className="ly:wrap-anywhere">npx lanyard org verify-domain {slug} example.com</code>
        </Notice>
      )}
    </Card>
  );
}
