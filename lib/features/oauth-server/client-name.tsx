import { useT } from "#texts";
import { Badge } from "@/lib/ui/badge";

/** Anybody can register under any name, so only the owner's clients go unmarked. */
export function ClientName({ client: { id, kind, name } }: { client: { id: string; kind: string; name: string } }) {
  const t = useT();
  return (
    <span className="ly:wrap-anywhere">
      <bdi>{name || t("oauthServer.nameless")}</bdi>{" "}
      {kind !== "owner" && <Badge tone="warn">{t("oauthServer.unverified")}</Badge>}
      {kind === "document" && (
        <span className="ly:block ly:font-normal">{t("oauthServer.publishedBy", { host: new URL(id).host })}</span>
      )}
    </span>
  );
}
