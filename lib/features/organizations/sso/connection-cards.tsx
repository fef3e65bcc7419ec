import { lanyardPath } from "@/lib/http/lanyard-path";
import { absoluteUrl } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import { AskFirst } from "@/lib/ui/ask-first";
import { Badge } from "@/lib/ui/badge";
import { Button } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { Copyable } from "@/lib/ui/copyable";
import { Fact, Facts } from "@/lib/ui/facts";
import { Checkbox, Field } from "@/lib/ui/field";
import { Form, PostButton } from "@/lib/ui/form";
import { Notice } from "@/lib/ui/notice";
import { getT } from "@/lib/ui/texts";
import { type Organization, organizationUrl } from "../membership";
import { AttributesCard, SamlCard } from "../saml/cards";
import { type Connection, connectionIdOf } from "./connection";
import { habitsOf } from "./products";
import type { Trial } from "./trial";
import { TrialNotice } from "./trial-notice";

const plain = { autoComplete: "off", autoCapitalize: "none", spellCheck: false };

export async function ConnectionCards({
  organization,
  connection,
}: {
  organization: Organization;
  connection: Connection | null;
}) {
  const t = await getT();
  const id = await connectionIdOf(organization.id);
  const client = await db().openIdClient.findUnique({ where: { connectionId: id }, omit: { clientSecret: true } });
  const urls = { redirect: "callback", initiate: "initiate", logout: "backchannel-logout", events: "events" } as const;
  const saml = await db().samlConnection.findUnique({ where: { connectionId: id } });
  const issuer = client?.issuer ?? saml?.entityId ?? "";
  const productName = client && habitsOf(client).name;
  const count = await db().account.count({ where: { provider: id } });
  // The issuer can change only while the connection is off.
  const mayUnlink = count > 0 && !connection?.isOn;
  const ask = mayUnlink
    ? { question: t("sso.provider.askSave"), detail: t("sso.provider.askSaveDetail", { issuer, count }) }
    : undefined;
  const samlCard = <SamlCard slug={organization.slug} id={id} saml={saml} ask={ask} />;

  return (
    <>
      {connection && (
        <StatusCard
          slug={organization.slug}
          connection={connection}
          issuer={issuer}
          product={client?.product}
          count={count}
        />
      )}
      {saml && <AttributesCard slug={organization.slug} saml={saml} trial={connection?.trial as Trial | null} />}
      {saml && samlCard}
      {!(saml && connection?.isOn) && (
        <Card title={t("sso.provider.title")} intro={t("sso.provider.intro")}>
          <Facts>
            {(["redirect", "initiate", "logout", "events"] as const).map((name) => (
              <Fact key={name} label={t(`sso.provider.${name}`)}>
                <Copyable text={absoluteUrl(`/api/auth/${urls[name]}/${id}`)} />
              </Fact>
            ))}
            {productName && <Fact label={t("sso.provider.product")}>{productName}</Fact>}
          </Facts>
          <Form action={organizationUrl(organization.slug, "/sso/save")}>
            <Field
              label={t("sso.provider.issuer")}
              name="issuer"
              hint={t(client ? "sso.provider.issuerChange" : "sso.provider.issuerHint")}
              defaultValue={client?.discoveryUrl ?? client?.issuer}
              inputMode="url"
              required
              {...plain}
            />
            <div className="ly:grid ly:gap-4 ly:sm:grid-cols-2">
              <Field
                label={t("sso.provider.clientId")}
                name="clientId"
                defaultValue={client?.clientId}
                required
                {...plain}
              />
              <Field
                label={t("sso.provider.clientSecret")}
                name="clientSecret"
                type="password"
                hint={client && t("sso.provider.secretKept")}
                autoComplete="new-password"
                required={!client}
              />
              <Field
                label={t("sso.provider.scopes")}
                name="scopes"
                hint={t("sso.provider.scopesHint")}
                defaultValue={client?.scopes}
                {...plain}
              />
              <Field
                label={t("sso.provider.claims")}
                name="claims"
                hint={t("sso.provider.claimsHint")}
                defaultValue={client?.claims}
                {...plain}
              />
            </div>
            <Field
              label={t("sso.provider.parameters")}
              name="parameters"
              hint={t("sso.provider.parametersHint")}
              defaultValue={client?.parameters}
              {...plain}
            />
            {(["skipsOfflineAccess", "skipsUserinfo", "postsSecret"] as const).map((name) => (
              <Checkbox key={name} label={t(`sso.provider.${name}`)} name={name} defaultChecked={client?.[name]} />
            ))}
            {ask ? <AskFirst ask={ask}>{t("sso.provider.save")}</AskFirst> : <Button>{t("sso.provider.save")}</Button>}
          </Form>
          {process.env.NODE_ENV === "development" && <Notice tone="neutral">{t("sso.provider.inDevelopment")}</Notice>}
        </Card>
      )}
      {!saml && !connection?.isOn && samlCard}
    </>
  );
}

async function StatusCard({
  slug,
  connection: { id, isOn, trial, triedAt },
  issuer,
  product,
  count,
}: {
  slug: string;
  connection: Connection;
  issuer: string;
  product?: string | null;
  count: number;
}) {
  const t = await getT();
  const action = (verb: string) => organizationUrl(slug, `/sso/${verb}`);
  const detail = t("sso.status.stopDetail", { count });
  const hasWorked = Boolean((trial as Trial | null)?.ok);
  const latest = await db().account.findFirst({
    where: { provider: id },
    orderBy: { consentedAt: { sort: "desc", nulls: "last" } },
  });
  return (
    <Card
      title={t("sso.status.title")}
      intro={
        isOn ? t("sso.status.onIntro", { url: absoluteUrl(lanyardPath("/sign-in/sso")) }) : t("sso.status.offIntro")
      }
      actions={<Badge tone={isOn ? "good" : "neutral"}>{t(isOn ? "sso.status.on" : "sso.status.off")}</Badge>}
    >
      {triedAt && <TrialNotice trial={trial as Trial} at={triedAt} product={product} />}
      {latest?.access_token && !latest.refresh_token && <Notice tone="warn">{t("sso.status.noRefreshToken")}</Notice>}
      <div className="ly:flex ly:flex-wrap ly:gap-2">
        <PostButton action={action("try")} variant={isOn || hasWorked ? "secondary" : "primary"}>
          {t("sso.status.try")}
        </PostButton>
        {isOn ? (
          <PostButton action={action("turn-off")} ask={{ question: t("sso.status.askTurnOff"), detail }}>
            {t("sso.status.turnOff")}
          </PostButton>
        ) : (
          <PostButton action={action("turn-on")} variant={hasWorked ? "primary" : "secondary"}>
            {t("sso.status.turnOn")}
          </PostButton>
        )}
        <PostButton
          action={action("remove")}
          fields={{ id }}
          variant="danger"
          ask={{ question: t("sso.status.askRemove", { issuer }), detail }}
        >
          {t("sso.status.remove")}
        </PostButton>
      </div>
    </Card>
  );
}
