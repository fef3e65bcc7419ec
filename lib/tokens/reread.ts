import { decodeJwt } from "jose";
import type { Account } from "#prisma-client";
import type { JsonObject } from "@/lib/platform/config/types";
import { db, type Transaction } from "@/lib/platform/db/client";
import { log } from "@/lib/platform/log/log";
import { accessTokenClaims } from "@/lib/providers/oauth/access-token-claims";
import { ignoreProviderError, isProviderError, ProviderError } from "@/lib/providers/oauth/ask";
import { type ClaimSource, type ProviderClaim, pickClaims, readsGrant } from "@/lib/providers/oauth/claim-rules";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { unverifiedClaims, verifyIdToken } from "@/lib/providers/oauth/id-token";
import { fetchUserinfo, subjectOf } from "@/lib/providers/oauth/identity";
import type { Tokens } from "@/lib/providers/oauth/token-endpoint";
import { emitClaimsChanged, saveClaims } from "@/lib/sessions/claims/stored";
import { lockAccount, openToken, sealToken } from "@/lib/tokens/accounts/grant";
import { followPicture } from "@/lib/tokens/accounts/picture";

// Keeps an account's `sync` claims current between sign-ins. Each source removes only the claims that came from it.

/** Changes nothing unless the answer is this account's profile. Any other but an empty one throws a ProviderError. */
export async function rereadUserinfo(provider: Provider, account: Account, accessToken: string): Promise<void> {
  const askedAt = new Date();
  const userinfo = await fetchUserinfo(provider, accessToken);
  if (Object.keys(userinfo).length === 0) return;
  if (!namesAccount(provider, account, userinfo)) {
    throw new ProviderError("provider_error", "Userinfo does not name the account's subject.");
  }

  const claims = pickClaims(provider, { id_token: {}, userinfo });
  await db().$transaction(async (tx) => {
    const current = await lockAccount(tx, account.id);
    // A sign-in since the question has brought newer claims.
    if (!current || current.claimsReadAt > askedAt) return;
    // Up to here, one time may have stood for both sources.
    const data = { claimsReadAt: askedAt, idTokenReadAt: current.idTokenReadAt ?? current.claimsReadAt };
    await tx.account.updateMany({ where: { id: account.id }, data });
    await applyClaims(tx, provider, current, claims, ["userinfo"]);
  });
}

function namesAccount(provider: Provider, account: Account, userinfo: JsonObject): boolean {
  if (subjectOf(provider, userinfo) === account.providerAccountId) return true;
  // Where the subject is not the `sub`, the ID token ties the two together (OpenID Connect Core §5.3.2).
  const idToken = openToken(account, "id_token");
  return idToken !== null && userinfo.sub !== undefined && decodeJwt(idToken).sub === userinfo.sub;
}

function isOwnIdToken(provider: Provider, { providerAccountId, idTokenSubject }: Account, claims: JsonObject): boolean {
  const subject = subjectOf(provider, claims);
  // An Auth.js provider may read its subject from userinfo alone.
  return subject ? subject === providerAccountId : claims.sub === (idTokenSubject ?? providerAccountId);
}

/** The ID token that a refresh brought (OpenID Connect Core §12.2). One that fails its checks is logged and ignored. */
export async function rereadIdToken(provider: Provider, account: Account, idToken: string, accessToken: string) {
  let profile: JsonObject;
  try {
    const verified = await verifyIdToken(provider, idToken);
    profile = (await provider.completeIdToken?.(verified, accessToken)) ?? verified;
    if (!isOwnIdToken(provider, account, profile)) {
      throw new ProviderError("provider_error", "It names another subject.");
    }
  } catch (cause) {
    if (!isProviderError(cause)) throw cause;
    log.warn({ provider: provider.id, accountId: account.id, cause }, "The ID token of a refresh is ignored");
    return;
  }

  const { id, generation } = account;
  const claims = pickClaims(provider, { id_token: profile, userinfo: {} });
  await db().$transaction(async (tx) => {
    const current = await lockAccount(tx, id);
    if (current?.generation !== generation) return;
    // Some providers put the profile only in a sign-in's ID token. A bare one neither removes nor confirms a claim.
    const idTokenReadAt = claims.length > 0 ? new Date() : undefined;
    await tx.account.updateMany({
      where: { id },
      data: { id_token: sealToken(id, "id_token", idToken), idTokenReadAt },
    });
    if (!idTokenReadAt) return;
    await applyClaims(tx, provider, current, claims, ["id_token"]);
  });
}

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
    await applyClaims(tx, provider, current, claims, access_token ? ["access_token"] : []);
  });
}

/** The caller has locked the account. */
async function applyClaims(
  tx: Transaction,
  provider: Provider,
  account: Account,
  claims: ProviderClaim[],
  sources: ClaimSource[],
) {
  const changed = await saveClaims(tx, provider, account.id, claims, sources);
  await followPicture(tx, account, claims);
  await emitClaimsChanged(tx, account, changed);
}
