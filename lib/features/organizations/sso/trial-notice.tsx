import { domainOf } from "@/lib/mail/address";
import { messages } from "@/lib/texts";
import { Notice } from "@/lib/ui/notice";
import { getT } from "@/lib/ui/texts";
import { formatTime } from "@/lib/ui/time";
import type { Trial } from "./trial";

const hasGroupsHelp = (product: string): product is keyof typeof messages.sso.groupsAt =>
  Object.hasOwn(messages.sso.groupsAt, product);

export async function TrialNotice({ trial, at, product }: { trial: Trial; at: Date; product?: string | null }) {
  const t = await getT();
  const { ok, advice = [], email = "", groups = [], claims = [], cause } = trial;
  const time = formatTime(at, t);
  return (
    <Notice tone={ok ? "good" : "warn"}>
      <div className="ly:contents ly:wrap-anywhere">
        <p>{ok ? t("sso.trial.worked", { time, email }) : t("sso.trial.failed", { time })}</p>
        {groups.length > 0 && <p>{t("sso.trial.groups", { groups: groups.join(", ") })}</p>}
        {advice.map((each) => (
          <p key={each}>
            {each === "noGroups" && product && hasGroupsHelp(product)
              ? `${t("sso.trial.noGroups")} ${t(`sso.groupsAt.${product}`)}`
              : t(`sso.advice.${each}`, { email, domain: domainOf(email) })}
          </p>
        ))}
        {cause && <code>{cause}</code>}
        {advice.length > 0 && claims.length > 0 && <p>{t("sso.trial.claims", { claims: claims.join(", ") })}</p>}
      </div>
    </Notice>
  );
}
