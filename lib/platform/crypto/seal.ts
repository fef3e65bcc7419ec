import { hkdfSync } from "node:crypto";
import { settings } from "@/lib/platform/config/settings";
import { decrypt, encrypt } from "./aes";

// A sealed value is `v1.<key id>.<encrypted>`. The id names a key of AUTH_TOKEN_KEYS without giving it away.

/** Where a sealed value is kept. Copied anywhere else, it fails to open. */
export type Place = { table: string; column: string; id: string };

export class SealError extends Error {
  override name = "SealError";
}

const keys = new Map<string, { id: string; bytes: Buffer }>();

function keyFrom(secret: string) {
  const derive = (purpose: string, length: number) => Buffer.from(hkdfSync("sha256", secret, "", purpose, length));
  const key = keys.get(secret) ?? {
    id: derive("lanyard key id", 4).toString("hex"),
    bytes: derive("lanyard seal", 32),
  };
  keys.set(secret, key);
  return key;
}

export const keyIds = () => settings().AUTH_TOKEN_KEYS.map((secret) => keyFrom(secret).id);

const prefixOf = (secret: string) => `v1.${keyFrom(secret).id}.`;

/** What every value sealed under the newest key starts with. */
export const newestPrefix = () => prefixOf(settings().AUTH_TOKEN_KEYS[0]);

/** The same for each key. */
export const keyPrefixes = () => settings().AUTH_TOKEN_KEYS.map(prefixOf);

const nameOf = ({ table, column, id }: Place) => `${table}.${column} of ${id}`;

export function seal(text: string, place: Place): string {
  return newestPrefix() + encrypt(keyFrom(settings().AUTH_TOKEN_KEYS[0]).bytes, text, nameOf(place));
}

export function unseal(sealed: string, place: Place): string {
  const [, keyId, encrypted] = /^v1\.([0-9a-f]{8})\.(.+)$/.exec(sealed) ?? [];
  if (!keyId || !encrypted) throw new SealError(`${nameOf(place)} is not a sealed value.`);

  const key = settings()
    .AUTH_TOKEN_KEYS.map(keyFrom)
    .find(({ id }) => id === keyId);
  if (!key) throw new SealError(`${nameOf(place)} is sealed under key ${keyId}. Put that key back in AUTH_TOKEN_KEYS.`);

  const text = decrypt(key.bytes, encrypted, nameOf(place));
  if (text === null) throw new SealError(`${nameOf(place)} was changed, or copied from another place.`);
  return text;
}

/** For JSON that comes back in a cookie or a URL. Undefined if it is missing, changed, or from another place. */
export function unsealJson<Value>(sealed: string | undefined, place: Place): Value | undefined {
  try {
    return JSON.parse(unseal(sealed ?? "", place));
  } catch {
    return undefined;
  }
}
