// A refresh token is replaced at each use. An agent with several calls under way sends it more than once, and so does
// one whose answer was lost. So for a short time it gives the same successor, and only then is reuse taken for theft.

import { hkdfSync } from "node:crypto";
import type { OAuthRecord } from "#prisma-client";
import { decrypt, encrypt } from "@/lib/platform/crypto/aes";
import { randomToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { serverOptions } from "./options";
import { findRecord, recordHash, toSeconds } from "./records";

export const graceStart = () => new Date(Date.now() - 2 * 60_000);

export const isSpent = ({ consumedAt, successor }: OAuthRecord) =>
  consumedAt !== null && (successor === null || consumedAt < graceStart());

/** The old token is the key, so the database and the app's own keys do not open its successor. */
const keyFrom = (token: string) => Buffer.from(hkdfSync("sha256", token, "", "lanyard successor", 32));

/** The token that the client must use next. Null if the authorization has just ended. */
export async function rotate(token: string): Promise<string | null> {
  const record = await findRecord("RefreshToken", token);
  if (!record) return null;
  if (record.consumedAt) return newestAfter(token);
  return (await replace(record, token)) ?? newestAfter(token);
}

/** The successor may have been used meanwhile. A slow caller that stored it would then overwrite the live token. */
async function newestAfter(token: string): Promise<string | null> {
  const record = await findRecord("RefreshToken", token);
  if (!record?.consumedAt) return record && token;
  const next = record.successor && decrypt(keyFrom(token), record.successor, record.hash);
  return next ? newestAfter(next) : null;
}

/** Spends the token and stores its successor, or does neither. Null if another request came first. */
function replace({ hash, payload, authorizationId }: OAuthRecord, token: string): Promise<string | null> {
  const [next, now] = [randomToken(), new Date()];
  const expiresAt = new Date(now.getTime() + serverOptions().refreshTokenDays * 86_400_000);
  const renewed = JSON.stringify({ ...JSON.parse(payload), iat: toSeconds(now), exp: toSeconds(expiresAt) });
  return db().$transaction(async (tx) => {
    // A revocation locks the authorization and then its tokens. The other order would deadlock with it.
    await tx.$executeRaw`SELECT FROM ${table("OAuthAuthorization")} WHERE id = ${authorizationId} FOR KEY SHARE`;
    const { count } = await tx.oAuthRecord.updateMany({
      where: { hash, consumedAt: null },
      data: { consumedAt: now, successor: encrypt(keyFrom(token), next, hash) },
    });
    if (count === 0) return null;
    await tx.oAuthRecord.create({
      data: { hash: recordHash("RefreshToken", next), payload: renewed, authorizationId, createdAt: now, expiresAt },
    });
    return next;
  });
}
