import { type Refusal, refuse } from "@/lib/http/refusal";
import { MAX_NAME_LENGTH } from "@/lib/providers/oauth/identity";

/** A name as it is stored: one line. Undefined if nothing of it would show, or if it is too long. */
export function parseName(text: string): string | undefined {
  const name = text.replace(/[\s\p{Cc}]+/gu, " ").trim();
  return /[^\p{Cf} ]/u.test(name) && name.length <= MAX_NAME_LENGTH ? name : undefined;
}

/** Why `parseName` did not take this text. Give `field` if that is not `name`. */
export function refuseName(text: string, field?: string): Refusal {
  return refuse(text.trim().length > MAX_NAME_LENGTH ? "name_too_long" : "invalid_name", { field });
}
