import { defineLimit } from "@/lib/http/limits/limit";
import { type Result, refuse } from "@/lib/http/refusal";
import { db } from "@/lib/platform/db/client";
import { isProviderError } from "@/lib/providers/oauth/ask";
import { loadProvider } from "@/lib/providers/supplied";
import { rereadAccount } from "@/lib/tokens/reread-account";

const WAIT_MS = 8_000;

// Each try spends some of the app's quota at the provider.
const limit = defineLimit({ name: "refresh-claims", on: "requests", max: 10, minutes: 15 });

/** Reads the claims of one of the user's accounts from its provider now. */
export async function refreshOwnClaims(userId: string, accountId: string): Promise<Result> {
  const account = await db().account.findFirst({ where: { id: accountId, userId } });
  const provider = account && (await loadProvider(account.provider));
  if (!account || !provider) return refuse("claims_no_account");
  const allowed = await limit.spend(userId);
  if (!allowed.ok) return allowed;

  const about = { provider: provider.id };
  const askedAt = new Date();
  try {
    const read = await rereadAccount(provider, account, { waitMs: WAIT_MS, force: true });
    if (!read.ok && read.error === "provider_unavailable") return refuse("claims_unavailable", about);
    if (!read.ok) return refuse(read.error === "reconnect_required" ? "claims_ended" : "claims_need_sign_in", about);
  } catch (cause) {
    if (!isProviderError(cause)) throw cause;
    return refuse("claims_unavailable", { ...about, cause });
  }

  // A provider with no userinfo, whose refreshes bring no claims, has told us nothing.
  const since = { gte: askedAt };
  const sources = [{ claimsReadAt: since }, { idTokenReadAt: since }, { claims: { some: { readAt: since } } }];
  const wasRead = await db().account.count({ where: { id: account.id, OR: sources } });
  return wasRead ? { ok: true } : refuse("claims_need_sign_in", about);
}
