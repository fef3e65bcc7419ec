import { type Result, refuse } from "@/lib/http/refusal";
import { settings } from "@/lib/platform/config/settings";
import { t } from "@/lib/texts";
import { isBreached } from "./breached-password";
import { hashPassword, hashQueue } from "./password-hash";
import { checkStrength } from "./strength-check";

/** NIST SP 800-63B-4 §3.1.1.2, for a password that can be the only factor. */
export const MIN_PASSWORD_LENGTH = 15;
export const MAX_PASSWORD_LENGTH = 256;

/** With an `id`, the owner has proven who they are, and strangers cannot crowd them out. */
type Owner = { id?: string; name?: string | null; email?: string | null; userName?: string | null };

/**
 * Checks a password that someone has chosen, and hashes it. There are no rules on kinds of character.
 * It throws a `BusyError` if too many passwords are waiting.
 */
export async function acceptPassword(password: string, owner: Owner): Promise<Result<{ hash: string }>> {
  const fits = checkLength(password);
  if (!fits.ok) return fits;

  const weakness = await checkStrength(password, knownWords(owner), owner.id);
  if (weakness) return refuse(weakness);
  if (await isBreached(password)) return refuse("password_breached");
  return { ok: true, hash: await hashQueue.admit(owner.id, () => hashPassword(password)) };
}

export function checkLength(password: string): Result {
  const length = [...password.normalize("NFC")].length;
  if (length < MIN_PASSWORD_LENGTH) return refuse("password_short");
  return length > MAX_PASSWORD_LENGTH ? refuse("password_long") : { ok: true };
}

function knownWords({ name, email, userName }: Owner): string[] {
  return [t("common.appName"), new URL(settings().AUTH_URL).hostname, name, email, userName]
    .flatMap((text) => (text ? [text, ...text.split("@"), ...text.split(/[^\p{L}\p{N}]+/u)] : []))
    .filter((word) => word.length > 3);
}
