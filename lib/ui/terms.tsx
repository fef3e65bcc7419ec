import { useT } from "#texts";
import { config } from "@/lib/platform/config/config";

/** The owner's terms and privacy links, for a form that creates a user. */
export function Terms() {
  const t = useT();
  const { termsUrl, privacyUrl } = config().welcome;
  if (!termsUrl && !privacyUrl) return null;
  return (
    <p className="flex flex-wrap gap-x-3 text-sm text-muted-foreground">
      {t("welcome.agree")}
      {termsUrl && <a href={termsUrl}>{t("welcome.terms")}</a>}
      {privacyUrl && <a href={privacyUrl}>{t("welcome.privacy")}</a>}
    </p>
  );
}
