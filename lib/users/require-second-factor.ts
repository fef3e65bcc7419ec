import type { Result } from "@/lib/http/refusal";
import { changeSecondFactorRule } from "./administer";

/** Requires a second factor of one user, or with `required: false` ceases to. `actor` is for the audit log. */
export async function requireSecondFactor(userId: string, { required = true, actor = "system" } = {}): Promise<Result> {
  const result = await changeSecondFactorRule({ userId, actor }, required);
  return result.ok ? { ok: true } : result;
}
