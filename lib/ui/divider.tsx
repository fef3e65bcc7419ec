import { useT } from "#texts";

/** The "or" between two ways to do one thing. */
export function Divider() {
  const t = useT();
  return (
    <div className="flex items-center gap-3 text-xs text-muted-foreground before:h-px before:grow before:bg-border after:h-px after:grow after:bg-border">
      {t("fields.or")}
    </div>
  );
}
