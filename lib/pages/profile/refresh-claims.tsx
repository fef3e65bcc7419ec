import { useT } from "#texts";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { providerName } from "@/lib/providers/registry";
import { PostButton } from "@/lib/ui/form";
import type { OwnAccount } from "@/lib/users/own-accounts";

export function RefreshClaims({ accounts }: { accounts: OwnAccount[] }) {
  const t = useT();
  const connected = accounts.filter(({ state }) => state === "connected");
  if (connected.length === 0) return null;
  return (
    <div className="ly:flex ly:flex-wrap ly:gap-2">
      {connected.map(({ id, provider, label }) => (
        <PostButton key={id} action={lanyardPath("/profile/claims")} fields={{ accountId: id }}>
          <span className="ly:wrap-anywhere">
            {t("refreshClaims.button", { provider: providerName(provider), account: label })}
          </span>
        </PostButton>
      ))}
    </div>
  );
}
