import { createHmac } from "node:crypto";
import { decrypt, encrypt } from "@/lib/platform/crypto/aes";
import { hashToken } from "@/lib/platform/crypto/random";
import type { Transaction } from "@/lib/platform/db/client";
import type { Claim } from "@/lib/sessions/claims/claims";

// The table holds only a hash of the cookie, so neither a backup nor a job can read these.

const PLACE = "Session.claims";

export const keyOf = (token: string) => createHmac("sha256", token).update("lanyard session claims").digest();

export function sealSessionClaims(token: string, claims: Claim[]): string | null {
  return claims.length > 0 ? encrypt(keyOf(token), JSON.stringify(claims), PLACE) : null;
}

export function openSessionClaims(token: string, sealed: string | null): Claim[] {
  return JSON.parse((sealed && decrypt(keyOf(token), sealed, PLACE)) ?? "[]");
}

/** For a session that outlives the account that it began with. The owner's hook's claims stay. */
export async function dropProviderClaims(tx: Transaction, token: string): Promise<void> {
  const where = { tokenHash: hashToken(token) };
  const session = await tx.session.findUnique({ where });
  const kept = openSessionClaims(token, session?.claims ?? null).filter(({ provider }) => provider === null);
  await tx.session.updateMany({ where, data: { claims: sealSessionClaims(token, kept), providerSessionId: null } });
}
