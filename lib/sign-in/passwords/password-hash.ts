import { availableParallelism } from "node:os";
import { hash, verify } from "@node-rs/argon2";
import { isImported, verifyImportedHash } from "./imported-hash";
import { defineWorkQueue } from "./work-queue";

/** OWASP ASVS 5.0, appendix C. The library's default algorithm is Argon2id. */
const COST = { memoryCost: 19 * 1024, timeCost: 2, parallelism: 1 };
const CURRENT_PREFIX = `$argon2id$v=19$m=${COST.memoryCost},t=${COST.timeCost},p=${COST.parallelism}$`;

/** Hashes run in Node's pool of four threads. This leaves a core for requests, and threads for DNS and files. */
export const hashQueue = defineWorkQueue({
  name: "password hashes",
  concurrency: availableParallelism() > 2 ? 2 : 1,
  places: 64,
});

// NIST SP 800-63B-4 §3.1.1.2: "é" is one password, whether a keyboard sends it as one code point or two.
const normalize = (password: string) => password.normalize("NFC");

export function hashPassword(password: string): Promise<string> {
  return hashQueue.run(() => hash(normalize(password), COST));
}

/** With nothing stored it does the same work, so that the time does not tell who has a password. */
export async function matchesHash(stored: string | undefined, password: string): Promise<boolean> {
  if (stored && isImported(stored)) return hashQueue.run(() => verifyImportedHash(stored, password));
  if (stored) return hashQueue.run(() => verify(stored, normalize(password)));
  await hashPassword(password);
  return false;
}

/** True for an imported hash, and for one made before `COST` was changed. */
export function isOutdated(stored: string): boolean {
  return !stored.startsWith(CURRENT_PREFIX);
}
