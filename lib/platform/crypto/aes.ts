import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";

const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** AES-256-GCM under a fresh nonce, as base64url of nonce, ciphertext and tag. It opens only with the same `place`. */
export function encrypt(key: Buffer, text: string, place: string): string {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv("aes-256-gcm", key, nonce).setAAD(Buffer.from(place));
  return Buffer.concat([nonce, cipher.update(text, "utf8"), cipher.final(), cipher.getAuthTag()]).toString("base64url");
}

/** Null if the key or the place is another, or a byte has changed. */
export function decrypt(key: Buffer, encrypted: string, place: string): string | null {
  const bytes = Buffer.from(encrypted, "base64url");
  // Node's decoder skips what it does not know, so a changed character could otherwise pass.
  if (bytes.length < NONCE_BYTES + TAG_BYTES || bytes.toString("base64url") !== encrypted) return null;
  const decipher = createDecipheriv("aes-256-gcm", key, bytes.subarray(0, NONCE_BYTES), { authTagLength: TAG_BYTES });
  decipher.setAAD(Buffer.from(place)).setAuthTag(bytes.subarray(-TAG_BYTES));
  try {
    return Buffer.concat([decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]).toString();
  } catch {
    return null;
  }
}
