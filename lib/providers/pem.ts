import { createPrivateKey } from "node:crypto";
import * as z from "zod";
import { asPem } from "@/lib/platform/config/values";

export const isPem = (text: string) => text.includes("-----BEGIN");

/** A setting in PEM form. */
export function pem<T>(parse: (text: string) => T, problem: string) {
  return z.string().transform((text, context) => {
    try {
      return parse(asPem(text));
    } catch {
      context.addIssue(problem);
      return z.NEVER;
    }
  });
}

export const privateKey = pem(createPrivateKey, "must be a private key in PEM form, with no passphrase.");

/** In PEM form or as a JWK, either of which may be in Base64, or as the body of a PEM file without its first line. */
export function looksLikeKey(text: string): boolean {
  const decoded = Buffer.from(asPem(text), "base64");
  const isWritten = (each: string) => isPem(each) || (each.includes('"kty"') && each.includes('"d"'));
  return isWritten(text) || isWritten(decoded.toString()) || isDerKey(decoded);
}

function isDerKey(key: Buffer): boolean {
  // DER starts with a SEQUENCE. Asking OpenSSL about every secret would slow each cold start.
  if (key[0] !== 0x30) return false;
  return (["pkcs8", "pkcs1", "sec1"] as const).some((type) => {
    try {
      return Boolean(createPrivateKey({ key, format: "der", type }));
    } catch {
      return false;
    }
  });
}
