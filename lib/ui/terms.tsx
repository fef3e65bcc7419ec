import { useT } from "#texts";
import { config } from "@/lib/platform/config/config";
import "./styles.css";

/** The owner's terms and privacy links, for a form that creates a user. */
export function Terms() {
  const t = useT();
  const { termsUrl, privacyUrl } = config().welcome;
  if (!termsUrl && !privacyUrl) return null;
  return (
    <p className="ly:flex ly:flex-wrap ly:gap-x-3 ly:text-sm ly:text-muted-foreground">
      {t("welcome.agree")}
      {termsUrl && <a href={termsUrl}>{t("welcome.terms")}</a>}
      {privacyUrl && <a href={privacyUrl}>{t("welcome.privacy")}</a>}
    </p>
  );
}
