import { lanyardPath } from "@/lib/http/lanyard-path";
import { readSecondFactorRule } from "@/lib/sessions/second-factor-rule";
import { describeSecondFactor } from "@/lib/sign-in/second-factor/authenticator-app";
import { Badge } from "./badge";
import { ButtonLink } from "./button";
import { Card } from "./card";
import { PostButton } from "./form";
import { Icon } from "./icon";
import { laptopIcon, lifeRingIcon, mobileScreenIcon } from "./icons";
import { Row, Rows } from "./rows";
import { getT } from "./texts";

export async function SecondFactorCard({ userId }: { userId: string }) {
  const t = await getT();
  const factor = await describeSecondFactor(userId);
  const { isRequired } = await readSecondFactorRule(userId);
  const card = { id: "second-factor", title: t("authenticator.heading") };

  if (!factor) {
    return (
      <Card {...card} intro={t("authenticator.offText")} actions={<Badge>{t("authenticator.off")}</Badge>}>
        <ButtonLink href={lanyardPath("/security/authenticator")} variant="secondary">
          {t("authenticator.setUp")}
        </ButtonLink>
      </Card>
    );
  }

  return (
    <Card {...card} actions={<Badge tone="good">{t("authenticator.on")}</Badge>}>
      <Rows>
        <Row
          icon={<Icon icon={mobileScreenIcon} />}
          title={t("authenticator.app")}
          detail={t(factor.hasApp ? "authenticator.onText" : "authenticator.passkeyText")}
        >
          {!factor.hasApp && (
            <ButtonLink href={lanyardPath("/security/authenticator")} variant="secondary" small>
              {t("authenticator.setUp")}
            </ButtonLink>
          )}
          {(factor.hasApp || !isRequired) && (
            <PostButton
              action={lanyardPath("/security/authenticator/turn-off")}
              ask={{ question: t("ask.turnOff"), detail: t(isRequired ? "ask.removeAppDetail" : "ask.turnOffDetail") }}
              variant="danger"
              small
            >
              {t("authenticator.turnOff")}
            </PostButton>
          )}
        </Row>
        <Row
          icon={<Icon icon={lifeRingIcon} />}
          title={t("authenticator.codes")}
          detail={t("authenticator.codesLeft", { count: factor.recoveryCodes })}
        >
          <PostButton
            action={lanyardPath("/security/recovery-codes/renew")}
            ask={{ question: t("ask.renewCodes"), detail: t("ask.renewCodesDetail") }}
            small
          >
            {t("authenticator.renewCodes")}
          </PostButton>
        </Row>
        {factor.rememberedBrowsers > 0 && (
          <Row
            icon={<Icon icon={laptopIcon} />}
            title={t("authenticator.browsers")}
            detail={t("authenticator.remembered", { count: factor.rememberedBrowsers })}
          >
            <PostButton
              action={lanyardPath("/security/authenticator/forget-browsers")}
              ask={t("ask.forgetBrowsers", { count: factor.rememberedBrowsers })}
              small
            >
              {t("authenticator.forget")}
            </PostButton>
          </Row>
        )}
      </Rows>
    </Card>
  );
}
