import { useT } from "#texts";
import { PostButton } from "@/lib/ui/form";
import { Row, Rows } from "@/lib/ui/rows";
import { Time } from "@/lib/ui/time";
import { ClientName } from "./client-name";
import type { listConsents } from "./consents";
import { ScopeList } from "./scope-list";

type Props = { consents: Awaited<ReturnType<typeof listConsents>>; revokeAt: string };

export function ConsentRows({ consents, revokeAt }: Props) {
  const t = useT();
  return (
    <Rows>
      {consents.map(({ id, userId, client, scopes, createdAt, lastUsedAt }) => (
        <Row
          key={id}
          title={
            <span id={id}>
              <ClientName client={client} />
            </span>
          }
          detail={
            <div className="ly:flex ly:flex-col ly:gap-1">
              <ScopeList scopes={scopes} />
              <p>{t.rich("oauthServer.apps.since", { time: () => <Time value={createdAt} /> })}</p>
              <p>
                {lastUsedAt
                  ? t.rich("oauthServer.apps.lastUsed", { time: () => <Time value={lastUsedAt} /> })
                  : t("oauthServer.apps.neverUsed")}
              </p>
            </div>
          }
        >
          <PostButton
            action={revokeAt}
            fields={{ id, userId }}
            ask={{
              question: t("ask.revokeApp", { name: client.name || t("oauthServer.nameless") }),
              detail: t("ask.revokeAppDetail"),
            }}
            aria-describedby={id}
            variant="danger"
            small
          >
            {t("oauthServer.apps.revoke")}
          </PostButton>
        </Row>
      ))}
    </Rows>
  );
}
