import type { SamlConnection } from "#prisma-client";
import { AskFirst } from "@/lib/ui/ask-first";
import { Button } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { Copyable } from "@/lib/ui/copyable";
import { Fact, Facts } from "@/lib/ui/facts";
import { Field, Textarea } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Notice } from "@/lib/ui/notice";
import { getT } from "@/lib/ui/texts";
import { formatTime } from "@/lib/ui/time";
import { organizationUrl } from "../membership";
import type { Trial } from "../sso/trial";
import { endOf } from "./certificates";
import { ourUrls } from "./our-metadata";

const plain = { autoComplete: "off", autoCapitalize: "none", spellCheck: false };

type Props = { slug: string; id: string; saml: SamlConnection | null; ask?: { question: string; detail: string } };

export async function SamlCard({ slug, id, saml, ask }: Props) {
  const t = await getT();
  const urls = ourUrls(id);
  return (
    <Card title={t("sso.saml.title")} intro={t("sso.saml.intro")}>
      <Facts>
        {(["entityId", "consumer"] as const).map((name) => (
          <Fact key={name} label={t(`sso.saml.${name}`)}>
            <Copyable text={urls[name]} />
          </Fact>
        ))}
        {saml && (
          <>
            <Fact label={t("sso.saml.provider")}>
              <code>{saml.entityId}</code>
            </Fact>
            <Fact label={t("sso.saml.expires")}>{formatTime(endOf(saml), t)}</Fact>
          </>
        )}
      </Facts>
      <Form action={organizationUrl(slug, "/sso/saml/save")}>
        <Textarea
          label={t("sso.saml.metadata")}
          name="metadata"
          hint={t("sso.saml.metadataHint")}
          defaultValue={saml?.metadataUrl ?? ""}
          required
          {...plain}
        />
        {ask ? <AskFirst ask={ask}>{t("sso.saml.save")}</AskFirst> : <Button>{t("sso.saml.save")}</Button>}
      </Form>
      {process.env.NODE_ENV === "development" && <Notice tone="neutral">{t("sso.saml.inDevelopment")}</Notice>}
    </Card>
  );
}

export async function AttributesCard({
  slug,
  saml,
  trial,
}: {
  slug: string;
  saml: SamlConnection;
  trial: Trial | null;
}) {
  const t = await getT();
  const attributes = trial?.attributes ?? [];
  return (
    <Card title={t("sso.saml.attributes")} intro={t("sso.saml.attributesIntro")}>
      {attributes.length > 0 && (
        <ul className="ly:grid ly:gap-2 ly:text-sm ly:wrap-anywhere">
          {attributes.map(({ name, value }) => (
            <li key={name}>
              <code>{name}</code>: {value}
            </li>
          ))}
        </ul>
      )}
      <datalist id="saml-attributes">
        {attributes.map(({ name }) => (
          <option key={name} value={name} />
        ))}
      </datalist>
      <Form action={organizationUrl(slug, "/sso/saml/attributes")}>
        {(["emailAttribute", "nameAttribute", "groupsAttribute"] as const).map((name) => (
          <Field
            key={name}
            label={t(`sso.saml.${name}`)}
            name={name}
            defaultValue={saml[name]}
            list="saml-attributes"
            {...plain}
          />
        ))}
        <Button variant="secondary">{t("sso.saml.saveAttributes")}</Button>
      </Form>
    </Card>
  );
}
