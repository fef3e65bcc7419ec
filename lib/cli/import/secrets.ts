// Claims reach the browser, so the import also leaves behind what only may be a secret.

import type { Json } from "@/lib/platform/config/types";
import { isSecret } from "@/lib/sessions/claims/secrets";

/** `resetToken`, `API_KEY`, `SecurityStamp`. */
const secretWords =
  /(^|_)(hash|digest|pass|passcode|pin|t?otp|credentials?|security_?stamp|(api|access|license)?key|[a-z]*token|(reset|verification|confirmation|auth|access|otp)_?code)(_(hash(ed)?|enc(rypted)?|value))?$/;

/** A JWT, or a key with the prefix of Stripe, OpenAI, GitHub, Slack, Google or AWS. */
const knownToken = /^(eyJ[\w-]+\.[\w-]*\.|([sr]k[_-]|whsec_|gh[pousr]_|github_pat_|xox\w-|ya29\.|1\/\/|AKIA)[\w-]{16})/;

const wordsOf = (name: string) =>
  name
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|[^a-zA-Z\d]+/g, "_")
    .toLowerCase()
    .replace(/_?\d*$/, "");

/** At least 128 bits in hex or base64. */
const isRandom = (text: string) =>
  /^[\da-f:.]{32,}$/i.test(text) ||
  (/^[\w+/-]{32,}={0,2}$/.test(text) && [/[a-z]/, /[A-Z]/, /\d/].every((kind) => kind.test(text)));

export function isNamedLikeSecret(name: string): boolean {
  const words = wordsOf(name);
  return !/^(has|is|must|needs)_/.test(words) && (isSecret(words) || secretWords.test(words));
}

export function mayBeSecret(name: string, value: Json): boolean {
  // An id or a wallet's address is random too.
  const isPublic = /(id|ids|identifier|address)$/i.test(name);
  const texts = (Array.isArray(value) ? value : [value]).filter((item) => typeof item === "string");
  return (
    isNamedLikeSecret(name) ||
    isSecret(name, value) ||
    texts.some((text) => knownToken.test(text) || (!isPublic && isRandom(text)))
  );
}
