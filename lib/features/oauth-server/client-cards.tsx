import { useT } from "#texts";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { appUrl, withQuery } from "@/lib/http/urls";
import { Badge } from "@/lib/ui/badge";
import { Button, ButtonLink } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { CopyButton } from "@/lib/ui/copy-button";
import { Fact, Facts } from "@/lib/ui/facts";
import { Checkbox, Field, Textarea } from "@/lib/ui/field";
import { Form, PostButton } from "@/lib/ui/form";
import { Row, Rows } from "@/lib/ui/rows";
import { ClientName } from "./client-name";
import type { Credentials, listClients } from "./clients";
import { CLIENTS_PAGE } from "./paths";
import { serverScopes } from "./scopes";

export function CredentialsCard({ clientId, clientSecret }: Credentials) {
  const t = useT();
  return (
    <Card title={t("oauthServer.clients.credentials")} intro={clientSecret && t("oauthServer.clients.copySecret")}>
      <Facts>
        <Fact label={t("oauthServer.clients.issuer")}>
          <code>{appUrl()}</code>
        </Fact>
        <Fact label={t("oauthServer.clients.id")}>
          <code>{clientId}</code>
        </Fact>
        {clientSecret && (
          <Fact label={t("oauthServer.clients.secret")}>
            <code>{clientSecret}</code>
          </Fact>
        )}
      </Facts>
      {clientSecret && <CopyButton text={clientSecret} />}
    </Card>
  );
}

type Listed = Awaited<ReturnType<typeof listClients>>[number];

export function ClientsCard({ clients }: { clients: Listed[] }) {
  const t = useT();
  return (
    <Card title={t("oauthServer.clients.title")} intro={t("oauthServer.clients.intro")}>
      {clients.length === 0 && <p className="ly:text-sm ly:text-muted-foreground">{t("oauthServer.clients.none")}</p>}
      <Rows>
        {clients.map(({ id, kind, name, redirectUris, confidential, skipConsent, users }) => (
          <Row
            key={id}
            title={
              <>
                <ClientName client={{ id, kind, name }} />
                {skipConsent && <Badge>{t("oauthServer.clients.skips")}</Badge>}
              </>
            }
            detail={
              <div className="ly:wrap-anywhere">
                <code>{id}</code>
                <p>{redirectUris.join(", ")}</p>
                <p>{t("oauthServer.clients.users", { count: users })}</p>
              </div>
            }
          >
            {kind === "owner" && (
              <ButtonLink href={withQuery(CLIENTS_PAGE, { edit: id })} variant="secondary" small>
                {t("oauthServer.clients.edit")}
              </ButtonLink>
            )}
            {kind === "owner" && confidential && (
              <PostButton
                action={lanyardPath("/admin/oauth-clients/new-secret")}
                fields={{ id }}
                ask={t("oauthServer.clients.newSecretAsk", { name })}
                small
              >
                {t("oauthServer.clients.newSecret")}
              </PostButton>
            )}
            <PostButton
              action={lanyardPath("/admin/oauth-clients/remove")}
              fields={{ id }}
              ask={t("oauthServer.clients.removeAsk", { name: name || id })}
              variant="danger"
              small
            >
              {t("oauthServer.clients.remove")}
            </PostButton>
          </Row>
        ))}
      </Rows>
    </Card>
  );
}

/** For a new client, or to change one. */
export function ClientFormCard({ client }: { client?: Listed }) {
  const t = useT();
  return (
    <Card title={client ? t("oauthServer.clients.editTitle", { name: client.name }) : t("oauthServer.clients.add")}>
      <Form action={`${CLIENTS_PAGE}/${client ? "update" : "create"}`} fields={{ id: client?.id }}>
        <Field
          label={t("oauthServer.clients.name")}
          name="name"
          defaultValue={client?.name}
          autoComplete="off"
          required
        />
        <Textarea
          label={t("oauthServer.clients.redirectUris")}
          hint={t("oauthServer.clients.redirectUrisHint")}
          name="redirectUris"
          defaultValue={client?.redirectUris.join("\n")}
          spellCheck={false}
        />
        <Field
          label={t("oauthServer.clients.scopes")}
          hint={t("oauthServer.clients.scopesHint", { scopes: serverScopes().join(" ") })}
          name="scopes"
          defaultValue={client?.scopes.join(" ")}
          autoComplete="off"
        />
        {!client && <Checkbox label={t("oauthServer.clients.confidential")} name="confidential" />}
        <Checkbox label={t("oauthServer.clients.device")} name="device" defaultChecked={client?.device} />
        <Checkbox
          label={t("oauthServer.clients.skipConsent")}
          name="skipConsent"
          defaultChecked={client?.skipConsent}
        />
        <div className="ly:flex ly:flex-wrap ly:gap-3">
          <Button>{t(client ? "oauthServer.clients.save" : "oauthServer.clients.submit")}</Button>
          {client && (
            <ButtonLink href={CLIENTS_PAGE} variant="secondary">
              {t("fields.cancel")}
            </ButtonLink>
          )}
        </div>
      </Form>
    </Card>
  );
}
