import { useT } from "#texts";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { appUrl } from "@/lib/http/urls";
import { Badge } from "@/lib/ui/badge";
import { Button } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { CopyButton } from "@/lib/ui/copy-button";
import { Fact, Facts } from "@/lib/ui/facts";
import { Checkbox, Field, Textarea } from "@/lib/ui/field";
import { Form, PostButton } from "@/lib/ui/form";
import { Row, Rows } from "@/lib/ui/rows";
import { ClientName } from "./client-name";
import type { Credentials, listClients } from "./clients";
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

export function ClientsCard({ clients }: { clients: Awaited<ReturnType<typeof listClients>> }) {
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

export function NewClientCard() {
  const t = useT();
  return (
    <Card title={t("oauthServer.clients.add")}>
      <Form action={lanyardPath("/admin/oauth-clients/create")}>
        <Field label={t("oauthServer.clients.name")} name="name" autoComplete="off" required />
        <Textarea
          label={t("oauthServer.clients.redirectUris")}
          hint={t("oauthServer.clients.redirectUrisHint")}
          name="redirectUris"
          spellCheck={false}
        />
        <Field
          label={t("oauthServer.clients.scopes")}
          hint={t("oauthServer.clients.scopesHint", { scopes: serverScopes().join(" ") })}
          name="scopes"
          autoComplete="off"
        />
        <Checkbox label={t("oauthServer.clients.confidential")} name="confidential" />
        <Checkbox label={t("oauthServer.clients.device")} name="device" />
        <Checkbox label={t("oauthServer.clients.skipConsent")} name="skipConsent" />
        <Button>{t("oauthServer.clients.submit")}</Button>
      </Form>
    </Card>
  );
}
