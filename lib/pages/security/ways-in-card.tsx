import { redirect } from "next/navigation";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { canMail } from "@/lib/mail/send";
import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { providerName } from "@/lib/providers/registry";
import { ButtonLink } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { Icon } from "@/lib/ui/icon";
import { envelopeIcon, lockIcon, userIcon } from "@/lib/ui/icons";
import { ProviderLogo } from "@/lib/ui/provider-logo";
import { Row, Rows } from "@/lib/ui/rows";
import { getT } from "@/lib/ui/texts";
import { formatDay } from "@/lib/ui/time";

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
    })) ?? redirect(lanyardPath("/sign-in"));
  const unproven = emailHint ? t("security.unproven", { email: emailHint }) : t("security.none");

  return (
    <Card
      id="ways-in"
      title={t("security.waysIn")}
      actions={<Action href={lanyardPath("/link-account")} label={t("security.manageAccounts")} />}
    >
      <Rows>
        <Row icon={<Icon icon={envelopeIcon} />} title={t("security.email")} detail={email ?? unproven}>
          {canMail() && (
            <Action
              href={lanyardPath("/security/email")}
              label={t(email ? "security.changeEmail" : "security.addEmail")}
            />
          )}
        </Row>
        {userName && userName !== email && (
          <Row icon={<Icon icon={userIcon} />} title={t("security.userName")} detail={userName} />
        )}
        {config().passwords && (
          <Row
            icon={<Icon icon={lockIcon} />}
            title={t("security.password")}
            detail={password ? t("security.setOn", { day: formatDay(password.updatedAt, t) }) : t("security.none")}
          >
            <Action
              href={lanyardPath("/security/password")}
              label={t(password ? "passwordPage.change" : "passwordPage.add")}
            />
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
