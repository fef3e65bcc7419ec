import { decodeJwt } from "jose";
import type { Account } from "#prisma-client";
import { absoluteUrl } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { hashToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import { log } from "@/lib/platform/log/log";
import { metadataOf } from "@/lib/providers/oauth/metadata";
import { findProvider } from "@/lib/providers/registry";
import { hasIssuer, openToken } from "@/lib/tokens/accounts/grant";
import { signOut } from "./end";
import { spendProviderJwt } from "./provider-jwt";

/** The post-logout redirect URI to register with a provider. */
export const signedOutUrl = () => absoluteUrl("/api/auth/signed-out");

/**
 * Signs this browser out here. If it signed in with a provider that has SIGN_OUT set, gives the URL that signs it out
 * there too, and then leads to `returnTo`. A provider that fails never keeps anybody signed in here.
 */
export async function signOutWithProvider(visit: Visit, returnTo: string): Promise<string | null> {
  const session = await db().session.findUnique({
    where: { tokenHash: hashToken(visit.cookie("session") ?? "") },
    select: { account: true, providerSessionId: true },
  });
  await signOut(visit);
  if (!session?.account) return null;

  return endSessionUrl(session.account, session.providerSessionId, returnTo).catch((cause) => {
    log.warn({ cause, provider: session.account?.provider }, "Signed out here, but not at the provider");
    return null;
  });
}

/** OpenID Connect RP-Initiated Logout 1.0 §2. */
async function endSessionUrl(account: Account, sid: string | null, returnTo: string): Promise<string | null> {
  const provider = findProvider(account.provider);
  if (!provider?.signOutThere || !hasIssuer(provider, account)) return null;
  const { end_session_endpoint } = await metadataOf(provider);
  if (!end_session_endpoint) throw new Error("SIGN_OUT is set, but the provider has no end_session_endpoint.");

  const url = new URL(end_session_endpoint);
  url.searchParams.set("client_id", provider.clientId);
  url.searchParams.set("post_logout_redirect_uri", signedOutUrl());
  url.searchParams.set("state", returnTo);

  // The account holds the ID token of its latest sign-in, which may be another browser's.
  const idToken = openToken(account, "id_token");
  if (idToken && (decodeJwt(idToken).sid ?? sid) === sid) {
    // It will be in the browser's history, from where it must not buy a token at POST /api/v1/token.
    await spendProviderJwt(idToken);
    url.searchParams.set("id_token_hint", idToken);
  }
  return url.href;
}
