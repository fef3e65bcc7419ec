import { useT } from "#texts";
import "./styles.css";

/** The "or" between two ways to do one thing. */
export function Divider() {
  const t = useT();
  return (
    <div className="ly:flex ly:items-center ly:gap-3 ly:text-xs ly:text-muted-foreground ly:before:h-px ly:before:grow ly:before:bg-border ly:after:h-px ly:after:grow ly:after:bg-border">
      {t("fields.or")}
    </div>
  );
}
