import { providerName } from "@/lib/providers/registry";
import { sealScopeRequest } from "@/lib/tokens/accounts/scope-request";
import { accountsToReconnect } from "@/lib/tokens/connect";
import { PostButton } from "./form";
import { Notice } from "./notice";
import { getT } from "./texts";

/** A "Reconnect" button for each of the user's grants that has ended. `returnTo` is the page that shows it. */
export async function ReconnectPrompt({ userId, returnTo }: { userId: string; returnTo: string }) {
  const t = await getT();
  return (await accountsToReconnect(userId)).map(({ id, provider, label, providerAccountId }) => {
    const names = { provider: providerName(provider), account: label ?? providerAccountId };
    const demand = sealScopeRequest(userId, { provider, accountId: id });
    return (
      <Notice key={id} tone="warn">
        <div className="flex flex-wrap items-center justify-between gap-3">
          <p className="min-w-0 wrap-anywhere">{t("reconnect.prompt", names)}</p>
          <PostButton
            action="/connect/start"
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
