import { lanyardPath } from "@/lib/http/lanyard-path";
import { withBasePath } from "@/lib/http/places";
import { Button } from "./button";
import { getT } from "./texts";
import { formatTime } from "./time";
import { findVisitor } from "./visitor";
import "./styles.css";

/** Tells an administrator as whom they are acting, and leads back. */
export async function ImpersonationBanner() {
  const { user, impersonator } = await findVisitor();
  if (!user || !impersonator) return null;
  const t = await getT();
  const values = { user: user.name ?? user.email ?? user.id, time: formatTime(impersonator.until, t) };
  return (
    <aside
      aria-label={t("impersonation.title")}
      className="ly:border-b ly:bg-warn-soft ly:px-4 ly:py-2 ly:text-sm ly:text-warn"
    >
      <form
        method="post"
        action={withBasePath(lanyardPath("/sign-out/impersonation"))}
        className="ly:flex ly:flex-wrap ly:items-center ly:justify-center ly:gap-x-4 ly:gap-y-2"
      >
        <p className="ly:font-medium ly:wrap-anywhere">{t("impersonation.banner", values)}</p>
        <Button variant="secondary" small>
          {t("impersonation.stop")}
        </Button>
      </form>
    </aside>
  );
}
