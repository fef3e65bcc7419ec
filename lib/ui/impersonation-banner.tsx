import { Button } from "./button";
import { getT } from "./texts";
import { formatTime } from "./time";
import { findVisitor } from "./visitor";

/** Tells an administrator as whom they are acting, and leads back. lib/pages/template.tsx puts it above every page. */
export async function ImpersonationBanner() {
  const { user, impersonator } = await findVisitor();
  if (!user || !impersonator) return null;
  const t = await getT();
  const values = { user: user.name ?? user.email ?? user.id, time: formatTime(impersonator.until, t) };
  return (
    <aside aria-label={t("impersonation.title")} className="border-b bg-warn-soft px-4 py-2 text-sm text-warn">
      <form
        method="post"
        action="/sign-out/impersonation"
        className="flex flex-wrap items-center justify-center gap-x-4 gap-y-2"
      >
        <p className="font-medium wrap-anywhere">{t("impersonation.banner", values)}</p>
        <Button variant="secondary" small>
          {t("impersonation.stop")}
        </Button>
      </form>
    </aside>
  );
}
