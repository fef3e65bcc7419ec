import { hash, randomBytes, timingSafeEqual } from "node:crypto";

/** 256 random bits, safe in a cookie or a URL. */
export function randomToken(): string {
  return randomBytes(32).toString("base64url");
}

/** How a random token is stored. Too weak for anything that can be guessed, such as a code or a password. */
export function hashToken(token: string): string {
  return hash("sha256", token, "base64url");
}

/** Compares in constant time. */
export function isSameSecret(given: string, expected: string): boolean {
  return timingSafeEqual(hash("sha256", given, "buffer"), hash("sha256", expected, "buffer"));
}
