import { faEnvelope } from "@fortawesome/free-solid-svg-icons/faEnvelope";
import { faLock } from "@fortawesome/free-solid-svg-icons/faLock";
import { faUser } from "@fortawesome/free-solid-svg-icons/faUser";
import { redirect } from "next/navigation";
import { ButtonLink } from "@/components/button";
import { Card } from "@/components/card";
import { Icon } from "@/components/icon";
import { ProviderLogo } from "@/components/provider-logo";
import { Row, Rows } from "@/components/rows";
import { getT } from "@/components/texts";
import { formatDay } from "@/components/time";
import { config } from "@/lanyard.config";
import { db } from "@/lib/db/client";
import { canMail } from "@/lib/mail/send";
import { providerName } from "@/lib/providers/registry";

export async function WaysInCard({ userId }: { userId: string }) {
  const t = await getT();
  const { email, emailHint, userName, password, accounts } =
    (await db().user.findUnique({
      where: { id: userId },
      select: {
        email: true,
        emailHint: true,
        userName: true,
        password: { select: { updatedAt: true } },
        accounts: { select: { id: true, provider: true, label: true, createdAt: true }, orderBy: { createdAt: "asc" } },
      },
    })) ?? redirect("/sign-in");
  const unproven = emailHint ? t("security.unproven", { email: emailHint }) : t("security.none");

  return (
    <Card
      id="ways-in"
      title={t("security.waysIn")}
      actions={<Action href="/link-account" label={t("security.manageAccounts")} />}
    >
      <Rows>
        <Row icon={<Icon icon={faEnvelope} />} title={t("security.email")} detail={email ?? unproven}>
          {canMail() && (
            <Action href="/security/email" label={t(email ? "security.changeEmail" : "security.addEmail")} />
          )}
        </Row>
        {userName && userName !== email && (
          <Row icon={<Icon icon={faUser} />} title={t("security.userName")} detail={userName} />
        )}
        {config.passwords && (
          <Row
            icon={<Icon icon={faLock} />}
            title={t("security.password")}
            detail={password ? t("security.setOn", { day: formatDay(password.updatedAt, t) }) : t("security.none")}
          >
            <Action href="/security/password" label={t(password ? "passwordPage.change" : "passwordPage.add")} />
          </Row>
        )}
        {accounts.map(({ id, provider, label, createdAt }) => (
          <Row
            key={id}
            icon={<ProviderLogo id={provider} />}
            title={providerName(provider)}
            detail={[label, t("security.linkedOn", { day: formatDay(createdAt, t) })].filter(Boolean).join(" · ")}
          />
        ))}
      </Rows>
    </Card>
  );
}

function Action({ href, label }: { href: string; label: string }) {
  return (
    <ButtonLink href={href} variant="secondary" small>
      {label}
    </ButtonLink>
  );
}
