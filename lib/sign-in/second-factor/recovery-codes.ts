import { createHmac } from "node:crypto";
import { Secret } from "otpauth";
import { randomToken } from "@/lib/platform/crypto/random";
import { type Place, seal, unseal } from "@/lib/platform/crypto/seal";
import { db, type Transaction } from "@/lib/platform/db/client";
import { tidyCode } from "./totp";

const CODES_IN_A_SET = 10;
/** 120 bits, or 24 characters. */
const CODE_BYTES = 15;

const keyPlace = (userId: string): Place => ({ table: "AuthenticatorApp", column: "recoveryKey", id: userId });

function hashCode(key: string, code: string): string {
  // On paper, O looks like 0 and I like 1.
  const plain = tidyCode(code).replaceAll("O", "0").replaceAll("I", "1");
  return createHmac("sha256", key).update(plain).digest("base64url");
}

/**
 * The values of `AuthenticatorApp.recoveryKey` and of each `RecoveryCode.hash`. The hash is keyed because an imported
 * code may have only 32 bits. The key is the user's own and sealed, so that it outlives a change of AUTH_TOKEN_KEYS.
 */
export function hashRecoveryCodes(userId: string, codes: string[]): { recoveryKey: string; hashes: string[] } {
  const key = randomToken();
  const hashes = new Set(codes.filter(tidyCode).map((code) => hashCode(key, code)));
  return { recoveryKey: seal(key, keyPlace(userId)), hashes: [...hashes] };
}

function makeCode(): string {
  return new Secret({ size: CODE_BYTES }).base32.replace(/.{4}(?!$)/g, "$&-");
}

/** Makes a new set, which voids the old. Null if the user has no authenticator app. */
export async function replaceRecoveryCodes(tx: Transaction, userId: string): Promise<string[] | null> {
  const codes = Array.from({ length: CODES_IN_A_SET }, makeCode);
  const { recoveryKey, hashes } = hashRecoveryCodes(userId, codes);
  // This comes first because it locks the row: of two sets made at once, only the later stays.
  const { count } = await tx.authenticatorApp.updateMany({ where: { userId }, data: { recoveryKey } });
  if (count === 0) return null;
  await tx.recoveryCode.deleteMany({ where: { userId } });
  await tx.recoveryCode.createMany({ data: hashes.map((hash) => ({ userId, hash })) });
  return codes;
}

/** Those of the codes that would still work. */
export async function validRecoveryCodes(userId: string, codes: string[]): Promise<string[]> {
  const app = await db().authenticatorApp.findUnique({ where: { userId } });
  if (!app?.recoveryKey) return [];
  const key = unseal(app.recoveryKey, keyPlace(userId));
  const hashes = (await db().recoveryCode.findMany({ where: { userId } })).map(({ hash }) => hash);
  return codes.filter((code) => hashes.includes(hashCode(key, code)));
}

/** Uses the code up if it is right. */
export async function spendRecoveryCode(userId: string, typed: string, tx: Transaction = db()): Promise<boolean> {
  const app = await tx.authenticatorApp.findUnique({ where: { userId } });
  if (!app?.recoveryKey) return false;
  const hash = hashCode(unseal(app.recoveryKey, keyPlace(userId)), typed);
  const { count } = await tx.recoveryCode.deleteMany({ where: { userId, hash } });
  return count > 0;
}
