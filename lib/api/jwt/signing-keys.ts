import { calculateJwkThumbprint, exportJWK, exportPKCS8, generateKeyPair, importPKCS8, type JWK } from "jose";
import { type Place, seal, unseal } from "@/lib/platform/crypto/seal";
import { db, type Transaction } from "@/lib/platform/db/client";

export const ALGORITHM = "ES256";
export const JWT_SECONDS = 10 * 60;
/** How long others may cache the key set. */
const KEY_SET_SECONDS = 5 * 60;

/** For the key set and the issuer's metadata, which anybody may read. */
export const publicHeaders = {
  "cache-control": `public, max-age=${KEY_SET_SECONDS}`,
  "access-control-allow-origin": "*",
};

const placeOf = (id: string): Place => ({ table: "SigningKey", column: "privateKey", id });

async function addKey(tx: Transaction, signsFrom: Date) {
  const pair = await generateKeyPair(ALGORITHM, { extractable: true });
  const jwk = await exportJWK(pair.publicKey);
  const id = await calculateJwkThumbprint(jwk);
  const publicJwk = { ...(jwk as Record<string, string>), kid: id, alg: ALGORITHM, use: "sig" };
  const privateKey = seal(await exportPKCS8(pair.privateKey), placeOf(id));
  return tx.signingKey.create({ data: { id, publicJwk, privateKey, signsFrom } });
}

/** Every key, newest first. The first use makes one; if two processes do so at once, both keys are good. */
async function listKeys() {
  const keys = await db().signingKey.findMany({ orderBy: [{ signsFrom: "desc" }, { id: "asc" }] });
  return keys.length > 0 ? keys : [await addKey(db(), new Date())];
}

/** A key is retired once its successor has signed for so long that all its own tokens have expired. */
export function withoutRetired<Key extends { signsFrom: Date }>(keys: Key[]): Key[] {
  const last = keys.findIndex(({ signsFrom }) => signsFrom.getTime() + JWT_SECONDS * 1000 < Date.now());
  return last === -1 ? keys : keys.slice(0, last + 1);
}

async function currentPem() {
  const keys = await listKeys();
  // Where the clock is behind that of the process which made the only key, that key signs all the same.
  const key = keys.find(({ signsFrom }) => signsFrom <= new Date()) ?? keys.at(-1);
  if (!key) throw new Error("There is no signing key.");
  return { kid: key.id, pem: unseal(key.privateKey, placeOf(key.id)) };
}

export async function currentSigningKey() {
  const { kid, pem } = await currentPem();
  return { kid, privateKey: await importPKCS8(pem, ALGORITHM) };
}

/** The same, private part included, for a library that signs by itself. */
export async function currentSigningJwk(): Promise<JWK> {
  const { kid, pem } = await currentPem();
  return { ...(await exportJWK(await importPKCS8(pem, ALGORITHM, { extractable: true }))), kid, alg: ALGORITHM };
}

/** RFC 7517 §5. */
export async function publicKeySet(): Promise<{ keys: JWK[] }> {
  return { keys: withoutRetired(await listKeys()).map(({ publicJwk }) => publicJwk as JWK) };
}

/**
 * Adds a key, which signs only once every cached key set has it. With `now`, for a key that has leaked, it signs at
 * once and all the others go.
 */
export async function rotateSigningKey({ now = false } = {}): Promise<{ id: string; signsFrom: Date }> {
  const kept = now ? [] : withoutRetired(await listKeys());
  return db().$transaction(async (tx) => {
    await tx.signingKey.deleteMany({ where: { id: { notIn: kept.map(({ id }) => id) } } });
    return addKey(tx, new Date(Date.now() + (now ? 0 : KEY_SET_SECONDS * 1000)));
  });
}
