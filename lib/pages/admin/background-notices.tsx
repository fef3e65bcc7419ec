import { findStoppage } from "@/lib/jobs/health";
import { findOriginal } from "@/lib/platform/db/site";
import type { Translator } from "@/lib/texts";
import { Notice } from "@/lib/ui/notice";
import { formatTime } from "@/lib/ui/time";

/** Nothing while the jobs run, on the site's own database. The page checks the role. */
export async function BackgroundNotices({ t }: { t: Translator }) {
  const [original, stoppage] = await Promise.all([findOriginal(), findStoppage()]);
  return (
    <>
      {original && (
        <Notice tone="warn">
          <p className="ly:wrap-anywhere">{t("background.copy", { original })}</p>
        </Notice>
      )}
      {stoppage && (
        <Notice tone="danger">
          <p>{t("background.stopped", { time: formatTime(stoppage.since, t) })}</p>
          {stoppage.staleAccounts > 0 && <p>{t("background.staleClaims", { count: stoppage.staleAccounts })}</p>}
        </Notice>
      )}
    </>
  );
}
