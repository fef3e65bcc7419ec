import { askProvider, ignoreProviderError } from "@/lib/providers/oauth/ask";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { metadataOf } from "@/lib/providers/oauth/metadata";
import { tokenOf } from "@/lib/tokens/access-token";
import { accountStore } from "@/lib/tokens/account-store";
import type { Grant } from "@/lib/tokens/accounts/grant";
import type { GrantStore } from "@/lib/tokens/store";

const WAIT_MS = 2_000;

/** Asks the provider whether the grant has ended. Undefined if it does not say in time. */
export async function isRevoked(
  provider: Provider,
  grant: Grant,
  store: GrantStore = accountStore,
): Promise<boolean | undefined> {
  const token = await tokenOf(store, provider, grant, { waitMs: WAIT_MS });
  if (!token.ok) return token.error === "provider_unavailable" ? undefined : true;
  const url = (await metadataOf(provider)).userinfo_endpoint;
  const headers = { authorization: `Bearer ${token.accessToken}` };
  const answer = url
    ? await askProvider(url, { headers, send: provider.guard }, WAIT_MS).catch(ignoreProviderError)
    : undefined;
  if (answer?.status === 200) return false;
  return answer?.status === 401 || undefined;
}
