import { pbkdf2, timingSafeEqual } from "node:crypto";
import { promisify } from "node:util";

/** Marks a `Password.hash` that ASP.NET Core Identity made. Its base64 follows. */
export const ASPNET_PREFIX = "aspnet:";

// The header says how much work a check takes, and it came from outside. Identity's own default is 100,000.
const MAX_ITERATIONS = 2_000_000;
const MIN_BYTES = 16;
const MAX_BYTES = 64;

const DIGESTS = ["sha1", "sha256", "sha512"];

type AspNetHash = { digest: string; iterations: number; salt: Buffer; subkey: Buffer };

/** Reads both formats of Identity's `PasswordHasher`. A problem continues the sentence "The hash…". */
export function parseAspNetHash(base64: string): AspNetHash | { problem: string } {
  const bytes = Buffer.from(base64, "base64");
  if (bytes.toString("base64") !== base64) return { problem: "is not base64" };
  if (bytes[0] === 0 && bytes.length === 49) {
    return { digest: "sha1", iterations: 1_000, salt: bytes.subarray(1, 17), subkey: bytes.subarray(17) };
  }
  if (bytes[0] !== 1 || bytes.length < 13) return { problem: "is in neither of Identity's formats" };

  const digest = DIGESTS[bytes.readUInt32BE(1)];
  const iterations = bytes.readUInt32BE(5);
  const saltEnd = 13 + bytes.readUInt32BE(9);
  const [salt, subkey] = [bytes.subarray(13, saltEnd), bytes.subarray(saltEnd)];
  if (!digest) return { problem: "names an unknown hash function" };
  if (iterations < 1 || iterations > MAX_ITERATIONS) {
    return { problem: `asks for ${iterations} iterations, outside 1 to ${MAX_ITERATIONS}` };
  }
  if ([salt, subkey].some(({ length }) => length < MIN_BYTES || length > MAX_BYTES)) {
    return { problem: `has a salt or key outside ${MIN_BYTES} to ${MAX_BYTES} bytes` };
  }
  return { digest, iterations, salt, subkey };
}

/** Pass the password as it was typed: Identity neither trims nor normalises it. */
export async function verifyAspNetHash(stored: string, password: string): Promise<boolean> {
  if (!stored.startsWith(ASPNET_PREFIX)) return false;
  const hash = parseAspNetHash(stored.slice(ASPNET_PREFIX.length));
  if ("problem" in hash) return false;
  const derived = await promisify(pbkdf2)(password, hash.salt, hash.iterations, hash.subkey.length, hash.digest);
  return timingSafeEqual(derived, hash.subkey);
}
