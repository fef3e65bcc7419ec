import { useT } from "#texts";
import { FOREVER } from "@/lib/http/limits/streak";
import { canMail } from "@/lib/mail/send";
import type { Translator } from "@/lib/texts";
import { AskFirst } from "@/lib/ui/ask-first";
import { Card } from "@/lib/ui/card";
import { Checkbox, Field } from "@/lib/ui/field";
import { Row, Rows } from "@/lib/ui/rows";
import { formatTime } from "@/lib/ui/time";
import { ChangeButton, ChangeForm, nameOf, type Props } from "./change-form";

function lockText(until: Date | null, t: Translator): string {
  if (!until) return t("admin.lockDetail");
  return until < FOREVER ? t("admin.lockedUntil", { time: formatTime(until, t) }) : t("admin.lockedForGood");
}

export function AccessCard({ user, isSelf }: Props & { isSelf: boolean }) {
  const t = useT();
  const { isRequired, isRequiredOfUser, isLacking, mailsCodeBeforeSetUp } = user.secondFactor;
  return (
    <Card title={t("admin.access")}>
      <Rows>
        {!isSelf && !user.mayBeAdmin && !user.lockedUntil && (
          <Row title={t("impersonation.title")} detail={t("impersonation.detail")}>
            <ChangeButton
              user={user}
              change="impersonate"
              ask={{ question: t("impersonation.ask", { user: nameOf(user) }), detail: t("impersonation.detail") }}
            >
              {t("impersonation.start")}
            </ChangeButton>
          </Row>
        )}
        {user.hasPassword && user.email && canMail() && (
          <Row title={t("admin.passwordTitle")} detail={t("admin.passwordDetail")}>
            <ChangeButton user={user} change="reset-password">
              {t("admin.askReset")}
            </ChangeButton>
          </Row>
        )}
        <Row
          title={t("admin.requireTitle")}
          detail={t(isLacking ? "admin.requiredLacking" : isRequired ? "admin.requiredMet" : "admin.requireDetail")}
        >
          {isRequiredOfUser && (
            <ChangeButton user={user} change="waive-second-factor">
              {t("admin.waive")}
            </ChangeButton>
          )}
          {!isRequired && (
            <ChangeButton user={user} change="require-second-factor">
              {t("admin.require")}
            </ChangeButton>
          )}
        </Row>
        {(user.hasSecondFactor || mailsCodeBeforeSetUp) && (
          <Row title={t("admin.secondFactorTitle")} detail={t("admin.secondFactorDetail")}>
            <ChangeButton
              user={user}
              change="reset-second-factor"
              ask={{
                question: t("ask.resetSecondFactor", { user: nameOf(user) }),
                detail: t("ask.resetSecondFactorDetail"),
              }}
              variant="danger"
            >
              {t("admin.resetSecondFactor")}
            </ChangeButton>
          </Row>
        )}
        {!user.lockedUntil && (user.hasPassword || user.hasSecondFactor) && (
          <Row title={t("admin.pausesTitle")} detail={t("admin.pausesDetail")}>
            <ChangeButton user={user} change="unlock">
              {t("admin.liftPauses")}
            </ChangeButton>
          </Row>
        )}
        <Row title={t("admin.deleteTitle")} detail={t("admin.deleteDetail")}>
          <ChangeButton
            user={user}
            change="delete"
            ask={{ question: t("admin.askDelete", { user: nameOf(user) }), detail: t("admin.deleteDetail") }}
            variant="danger"
          >
            {t("admin.deleteUser")}
          </ChangeButton>
        </Row>
      </Rows>
    </Card>
  );
}

export function LockCard({ user, isSelf }: Props & { isSelf: boolean }) {
  const t = useT();
  const zone = t.timeZone ?? "UTC";
  const lock = isSelf ? "lockSelf" : "lock";
  const unlock = (
    <ChangeButton user={user} change="unlock">
      {t("admin.unlock")}
    </ChangeButton>
  );
  return (
    <Card title={t("admin.lockTitle")} intro={lockText(user.lockedUntil, t)} actions={user.lockedUntil && unlock}>
      {user.lockReason && <p className="ly:wrap-anywhere">{t("admin.lockedBecause", { reason: user.lockReason })}</p>}
      {!user.lockedUntil && (
        <ChangeForm user={user} change="lock">
          <div className="ly:grid ly:gap-4 ly:sm:grid-cols-2">
            <Field label={t("admin.lockReason")} hint={t("admin.lockReasonHint")} name="reason" autoComplete="off" />
            <Field
              label={t("admin.lockEnd", { zone })}
              hint={t("admin.lockEndHint")}
              name="until"
              type="datetime-local"
            />
          </div>
          <input type="hidden" name="zone" value={zone} />
          <Checkbox label={t("admin.lockRevoke")} name="revoke" />
          <AskFirst
            ask={{
              question: t(`ask.${lock}`, { user: nameOf(user) }),
              detail: `${t(`ask.${lock}Detail`)} ${t("ask.lockDeletes")}`,
            }}
            variant="danger"
          >
            {t("admin.lock")}
          </AskFirst>
        </ChangeForm>
      )}
    </Card>
  );
}
