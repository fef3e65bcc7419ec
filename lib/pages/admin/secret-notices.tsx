import { findClientHealth } from "@/lib/tokens/health";
import { Notice } from "@/lib/ui/notice";
import { getT } from "@/lib/ui/texts";
import { formatTime } from "@/lib/ui/time";

/** Nothing while every client secret is good. The page checks the role. */
export async function SecretNotices() {
  const t = await getT();
  return (await findClientHealth()).map(({ id, name, problem, refusal, secretExpires }) => {
    const time = problem === "refused" ? refusal?.at : secretExpires;
    if (!problem || !time) return null;
    const values = { provider: name, time: formatTime(time, t), setting: `AUTH_${id.toUpperCase()}_SECRET` };
    return (
      <Notice key={id} tone={problem === "expiring" ? "warn" : "danger"}>
        <p className="ly:wrap-anywhere">{t(`providerHealth.${problem}`, values)}</p>
      </Notice>
    );
  });
}
