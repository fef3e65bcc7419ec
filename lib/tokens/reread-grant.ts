import type { Account } from "#prisma-client";
import { db } from "@/lib/platform/db/client";
import { accessTokenClaims } from "@/lib/providers/oauth/access-token-claims";
import { ignoreProviderError } from "@/lib/providers/oauth/ask";
import { pickClaims, readsGrant } from "@/lib/providers/oauth/claim-rules";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { unverifiedClaims } from "@/lib/providers/oauth/id-token";
import type { Tokens } from "@/lib/providers/oauth/token-endpoint";
import { emitClaimsChanged, saveClaims } from "@/lib/sessions/claims/stored";
import { lockAccount, openToken } from "@/lib/tokens/accounts/grant";
import { followPicture } from "@/lib/tokens/accounts/picture";

/**
 * The access token and the other fields that a refresh brought. A verified access token removes the claims that it
 * lacks. The response removes none, since many providers say more at a sign-in than at a refresh.
 */
export async function rereadGrant(provider: Provider, account: Account, { accessToken, fields }: Tokens) {
  if (!readsGrant(provider.claims)) return;
  // The stored ID token was verified when it came.
  const person = unverifiedClaims(openToken(account, "id_token") ?? "") ?? { sub: account.providerAccountId };
  const access_token = await accessTokenClaims(provider, accessToken, person).catch(ignoreProviderError);
  const claims = pickClaims(provider, { access_token, response: fields });
  await db().$transaction(async (tx) => {
    const current = await lockAccount(tx, account.id);
    if (current?.generation !== account.generation) return;
    const changed = await saveClaims(tx, provider, account.id, claims, access_token ? ["access_token"] : []);
    await followPicture(tx, current, claims);
    await emitClaimsChanged(tx, current, changed);
  });
}
