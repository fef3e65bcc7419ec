import { pbkdf2Sync, randomBytes } from "node:crypto";

/** A `PasswordHash` as ASP.NET Core Identity writes it. `prf` is 0 for SHA-1, 1 for SHA-256 and 2 for SHA-512. */
export function makeAspNetHash(password: string, { version = 3, prf = 2, iterations = 100, keyBytes = 32 } = {}) {
  const salt = randomBytes(16);
  if (version === 2) {
    return Buffer.concat([Buffer.of(0), salt, pbkdf2Sync(password, salt, 1_000, 32, "sha1")]).toString("base64");
  }
  const header = Buffer.alloc(13, 1);
  header.writeUInt32BE(prf, 1);
  header.writeUInt32BE(iterations, 5);
  header.writeUInt32BE(salt.length, 9);
  const subkey = pbkdf2Sync(password, salt, iterations, keyBytes, ["sha1", "sha256"][prf] ?? "sha512");
  return Buffer.concat([header, salt, subkey]).toString("base64");
}
