import type { Account } from "#prisma-client";
import type { Transaction } from "@/lib/platform/db/client";
import { CLOCK_TOLERANCE_SECONDS, unverifiedClaims } from "@/lib/providers/oauth/id-token";
import type { Tokens } from "@/lib/providers/oauth/token-endpoint";

// When a person last approved the app at the provider. Security events are compared with this, so it is kept on the
// provider's clock where that is known. Any doubt makes it earlier: to miss a revocation is the greater harm.

/** How far our clock may be ahead of a provider whose own time we have not seen. */
export const SKEW_SECONDS = 5;

const SIGN_INS = ["signed_in", "linked", "connected", "confirmed"];

/** For the tokens of a sign-in, link or reconnect, whose ID token is verified. */
export function consentTime({ idToken = "", issuedAt }: Tokens): Date {
  const { iat } = unverifiedClaims(idToken) ?? {};
  const seconds = typeof iat === "number" ? Math.min(iat, issuedAt + CLOCK_TOLERANCE_SECONDS) : issuedAt - SKEW_SECONDS;
  return new Date(Math.floor(Math.max(0, seconds)) * 1000);
}

/** In seconds since 1970. A stored account may lack `consentedAt`, so the traces of a sign-in count as well. */
export async function lastConsent(tx: Transaction, account: Account): Promise<number> {
  const { id, userId, provider, createdAt, consentedAt } = account;
  const session = await tx.session.findFirst({ where: { accountId: id }, orderBy: { createdAt: "desc" } });
  // An audit event names the provider, and not the account.
  const isOnly = (await tx.account.count({ where: { userId, provider } })) === 1;
  const where = { userId, method: provider, type: { in: SIGN_INS } };
  const signIn = isOnly ? await tx.auditEvent.findFirst({ where, orderBy: { id: "desc" } }) : null;

  const traced = Math.max(...[createdAt, session?.createdAt, signIn?.at].map((time) => Number(time ?? 0))) / 1000;
  return Math.floor(
    consentedAt ? Math.max(Number(consentedAt) / 1000, traced - CLOCK_TOLERANCE_SECONDS) : traced - SKEW_SECONDS,
  );
}
