import type { Account } from "#prisma-client";
import { isProviderError } from "@/lib/providers/oauth/ask";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { type TokenFailure, tokenFailure, tokenOf } from "./access-token";
import { accountStore, claimsOfRefresh } from "./account-store";
import { confirmDead } from "./dead";
import { rereadUserinfo } from "./reread";

/** Reads an account's claims again. `force` refreshes its tokens first. A failure at userinfo throws a ProviderError. */
export async function rereadAccount(
  provider: Provider,
  account: Account,
  options: { waitMs: number; force: boolean },
): Promise<{ ok: true } | TokenFailure> {
  const token = await tokenOf(accountStore, provider, account, options);
  if (!token.ok) return token;
  await claimsOfRefresh(account.id);
  try {
    await rereadUserinfo(provider, account, token.accessToken);
    return { ok: true };
  } catch (error) {
    // With no refresh token, no refresh will ever find out that the grant has ended.
    const mayBeDead = !account.refresh_token && isProviderError(error) && error.reason === "provider_error";
    if (!mayBeDead || !(await confirmDead(accountStore, provider, account, token.accessToken))) throw error;
    return tokenFailure("reconnect_required");
  }
}
