import { hash } from "node:crypto";
import { xchacha20poly1305 } from "@noble/ciphers/chacha.js";
import { managedNonce } from "@noble/ciphers/utils.js";
import type { Context } from "./person";
import type { Row } from "./row";

/** In hex, a nonce of 24 bytes, the text and a tag of 16 bytes. The version of a rotated secret may come first. */
const encrypted = /^(?:\$ba\$\d+\$)?((?:[\da-f]{2}){41,})$/;

/** A value that Better Auth may have encrypted. Undefined, with a problem, if none of its secrets opens it. */
export function readSecret(row: Row, column: string, { options, problem }: Context): string | undefined {
  const value = row.text(column);
  const hex = encrypted.exec(value ?? "")?.[1];
  if (!hex) return value;

  const { BETTER_AUTH_SECRET = "", BETTER_AUTH_SECRETS = "" } = options.environment ?? {};
  const rotated = BETTER_AUTH_SECRETS.split(",").map((entry) => entry.replace(/^\s*\d+:/, "").trim());
  for (const secret of [BETTER_AUTH_SECRET, ...rotated].filter(Boolean)) {
    try {
      const cipher = managedNonce(xchacha20poly1305)(hash("sha256", secret, "buffer"));
      return Buffer.from(cipher.decrypt(Buffer.from(hex, "hex"))).toString();
    } catch {
      // It was encrypted under another.
    }
  }
  problem(row.place, "A value is encrypted. Set BETTER_AUTH_SECRET or BETTER_AUTH_SECRETS as the old app had it.");
}
