import { notFound } from "next/navigation";
import { db } from "@/lib/platform/db/client";
import { Button } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { Checkbox } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { getT } from "@/lib/ui/texts";
import { type Organization, organizationUrl } from "../membership";

export async function RulesCard({ organization: { id, slug } }: { organization: Organization }) {
  const t = await getT();
  const rules = (await db().organization.findUnique({ where: { id } })) ?? notFound();
  return (
    <Card title={t("sso.rules.title")} intro={t("sso.rules.intro")}>
      <Form action={organizationUrl(slug, "/sso/rules")}>
        {(["requiresProvider", "requiresSecondFactor"] as const).map((name) => (
          <Checkbox
            key={name}
            name={name}
            label={t(`sso.rules.${name}`)}
            hint={t(`sso.rules.${name}Hint`)}
            defaultChecked={rules[name]}
          />
        ))}
        <Button variant="secondary">{t("sso.rules.save")}</Button>
      </Form>
    </Card>
  );
}
