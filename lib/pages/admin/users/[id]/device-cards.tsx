import { listBrowsers } from "@/lib/sessions/browsers";
import { methodName } from "@/lib/sign-in/method";
import { listPasskeys } from "@/lib/sign-in/passkeys/passkey";
import { browserName } from "@/lib/ui/browser-name";
import { Card } from "@/lib/ui/card";
import { Row, Rows } from "@/lib/ui/rows";
import { getT } from "@/lib/ui/texts";
import { formatRelative, formatTime } from "@/lib/ui/time";
import { ChangeButton, nameOf, type Props } from "./change-form";

const SESSIONS_SHOWN = 20;

export async function PasskeysCard({ user }: Props) {
  if (user.passkeys === 0) return null;
  const t = await getT();
  return (
    <Card title={t("admin.passkeysTitle")}>
      <Rows>
        {(await listPasskeys(user.id)).map(({ credentialID, createdAt, ...passkey }) => {
          const name = passkey.name ?? t("passkeys.defaultName");
          const question = t("admin.askRemovePasskey", { name, user: nameOf(user) });
          return (
            <Row key={credentialID} title={name} detail={t("admin.added", { time: formatTime(createdAt, t) })}>
              <ChangeButton
                user={user}
                change="remove-passkey"
                name={credentialID}
                ask={{ question, detail: t("admin.askRemovePasskeyDetail") }}
                aria-label={t("admin.removeNamed", { name })}
              >
                {t("admin.remove")}
              </ChangeButton>
            </Row>
          );
        })}
      </Rows>
    </Card>
  );
}

export async function SessionsCard({ user }: Props) {
  const t = await getT();
  const sessions = await listBrowsers(user.id, { take: SESSIONS_SHOWN });
  const endAll = (
    <ChangeButton user={user} change="end-sessions" ask={t("admin.askEndSessions", { user: nameOf(user) })}>
      {t("admin.endSessions")}
    </ChangeButton>
  );
  return (
    <Card title={t("admin.sessionsTitle")} intro={t("admin.sessionsDetail", { count: user.sessions })} actions={endAll}>
      <Rows>
        {sessions.map(({ id, provider, ip, userAgent, lastSeenAt }) => {
          const browser = browserName(userAgent, t);
          const seen = t("admin.lastSeen", { time: formatRelative(lastSeenAt, t) });
          const ask = t("admin.askEndSession", { user: nameOf(user), browser });
          return (
            <Row key={id} title={browser} detail={[methodName(provider, t), ip, seen].filter(Boolean).join(" · ")}>
              <ChangeButton user={user} change="end-session" name={id} ask={ask}>
                {t("admin.endSession")}
              </ChangeButton>
            </Row>
          );
        })}
      </Rows>
      {user.sessions > SESSIONS_SHOWN && (
        <p className="ly:text-sm ly:text-muted-foreground">{t("admin.latestSessions", { count: SESSIONS_SHOWN })}</p>
      )}
    </Card>
  );
}
