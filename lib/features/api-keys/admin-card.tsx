import { lanyardPath } from "@/lib/http/lanyard-path";
import { Card } from "@/lib/ui/card";
import { PostButton } from "@/lib/ui/form";
import { getT } from "@/lib/ui/texts";
import { KeyRows } from "./key-rows";
import { listKeys } from "./list";

/** All that the user holds, for themselves and for organizations. */
export async function AdminCard({ userId }: { userId: string }) {
  const keys = await listKeys({ userId });
  if (keys.length === 0) return null;
  const t = await getT();
  return (
    <Card title={t("apiKeys.title")}>
      <KeyRows
        keys={keys}
        button={({ id, name }) => (
          <PostButton
            action={lanyardPath("/admin/api-keys/revoke")}
            fields={{ userId, id }}
            ask={{ question: t("apiKeys.askRevoke", { name }), detail: t("apiKeys.askRevokeDetail") }}
            aria-label={t("apiKeys.revokeNamed", { name })}
            small
          >
            {t("apiKeys.revoke")}
          </PostButton>
        )}
      />
    </Card>
  );
}
