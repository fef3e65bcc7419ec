import type { Account } from "#prisma-client";
import { storableText } from "@/lib/http/json";
import type { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import { findProvider } from "@/lib/providers/registry";
import { type AccessTokenResult, getAccessToken } from "@/lib/tokens/access-token";
import { probeToken } from "@/lib/tokens/dead";
import { audit } from "@/lib/users/audit/audit";

export type Revealed = { accountId: string; token: AccessTokenResult };

/** An access token for its owner's own eyes. The caller has checked that they authenticated recently. */
export async function revealToken(userId: string, accountId: string, visit: Visit): Promise<Revealed | undefined> {
  const account = await db().account.findFirst({ where: { id: storableText(accountId), userId } });
  if (!account) return undefined;
  const token = await checkedToken(account);
  if (token.ok) {
    await audit({ type: "token_revealed", userId, method: account.provider, ip: visit.ip, details: { accountId } });
  }
  return { accountId, token };
}

/** A token that was revoked at the provider looks good here until it is used, so the provider is asked first. */
async function checkedToken({ id: accountId, userId, provider: providerId }: Account): Promise<AccessTokenResult> {
  const token = await getAccessToken(userId, providerId, { accountId });
  const provider = findProvider(providerId);
  if (!token.ok || !provider) return token;
  const answer = await probeToken(provider, token.accessToken);
  if (provider.callsUserinfo && !answer?.isRefused) return token;

  // A refresh replaces a refused token or finds the grant dead. Without userinfo, it is the only way to ask.
  const renewed = await getAccessToken(userId, providerId, { accountId, rejectedToken: token.accessToken });
  const isOutage = !renewed.ok && renewed.error === "provider_unavailable";
  return isOutage && !answer ? token : renewed;
}
