import { lanyardPath } from "@/lib/http/lanyard-path";
import { providerName } from "@/lib/providers/registry";
import { sealScopeRequest } from "@/lib/tokens/accounts/scope-request";
import { accountsToReconnect } from "@/lib/tokens/connect";
import { PostButton } from "./form";
import { Notice } from "./notice";
import { getT } from "./texts";
import "./styles.css";

/** A "Reconnect" button for each of the user's grants that has ended. `returnTo` is the page that shows it. */
export async function ReconnectPrompt({ userId, returnTo }: { userId: string; returnTo: string }) {
  const t = await getT();
  return (await accountsToReconnect(userId)).map(({ id, provider, label, providerAccountId }) => {
    const names = { provider: providerName(provider), account: label ?? providerAccountId };
    const demand = sealScopeRequest(userId, { provider, accountId: id });
    return (
      <Notice key={id} tone="warn">
        <div className="ly:flex ly:flex-wrap ly:items-center ly:justify-between ly:gap-3">
          <p className="ly:min-w-0 ly:wrap-anywhere">{t("reconnect.prompt", names)}</p>
          <PostButton
            action={lanyardPath("/connect/start")}
            fields={{ demand, returnTo }}
            aria-label={t("reconnect.label", names)}
            small
          >
            {t("reconnect.button")}
          </PostButton>
        </div>
      </Notice>
    );
  });
}
