import { useT } from "#texts";
import { config } from "@/lib/platform/config/config";
import { Anchor } from "./anchor";
import "./styles.css";

/** The owner's terms and privacy links, for a form that creates a user. */
export function Terms() {
  const t = useT();
  const { termsUrl, privacyUrl } = config().welcome;
  if (!termsUrl && !privacyUrl) return null;
  return (
    <p className="ly:flex ly:flex-wrap ly:gap-x-3 ly:text-sm ly:text-muted-foreground">
      {t("welcome.agree")}
      {termsUrl && <Anchor href={termsUrl}>{t("welcome.terms")}</Anchor>}
      {privacyUrl && <Anchor href={privacyUrl}>{t("welcome.privacy")}</Anchor>}
    </p>
  );
}
