import { decodeProtectedHeader } from "jose";
import { networkOf } from "@/lib/http/limits/by-ip";
import { defineLimit } from "@/lib/http/limits/limit";
import { noteOnce } from "@/lib/http/limits/one-time";
import { type Refusal, type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import type { JsonObject } from "@/lib/platform/config/types";
import type { Transaction } from "@/lib/platform/db/client";
import { isProviderError } from "@/lib/providers/oauth/ask";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { CLOCK_TOLERANCE_SECONDS, type VerifyOptions, verifyProviderJwt } from "@/lib/providers/oauth/id-token";

// An ID token or a logout token that is posted to us could come from anybody, so each is good once, and only briefly.

const MAX_AGE_SECONDS = 5 * 60;

// A token under an unknown key makes us fetch the provider's keys.
const badTokensByIp = defineLimit({ name: "bad-tokens-ip", on: "requests", max: 60, minutes: 5 });

export const invalidToken = (cause: unknown) => refuse("invalid_token", { cause });

/** Turns what the providers' code throws into a refusal. */
export function refuseToken(provider: Provider, cause: unknown): Refusal {
  if (!isProviderError(cause)) throw cause;
  return cause.reason === "provider_error"
    ? invalidToken(cause)
    : refuse(cause.reason, { provider: provider.id, cause });
}

/** Its claims, and the `typ` of its header in lower case. */
export async function checkProviderJwt(
  provider: Provider,
  jwt: string,
  options: VerifyOptions,
  visit: Visit,
): Promise<Result<{ claims: JsonObject; type: string }>> {
  const allowed = await badTokensByIp.spend(networkOf(visit.ip));
  if (!allowed.ok) return allowed;
  try {
    // This makes jose ask for an `iat`, and one that is not in the future.
    const claims = await verifyProviderJwt(provider, jwt, {
      ...options,
      maxTokenAge: MAX_AGE_SECONDS - CLOCK_TOLERANCE_SECONDS,
    });
    await badTokensByIp.refund(networkOf(visit.ip));
    const type = String(decodeProtectedHeader(jwt).typ ?? "jwt").toLowerCase();
    return { ok: true, claims, type: type.replace("application/", "") };
  } catch (cause) {
    return refuseToken(provider, cause);
  }
}

/** False if the token was spent before. */
export function spendProviderJwt(jwt: string, tx?: Transaction): Promise<boolean> {
  // Without its signature, since anybody can respell one so that it still holds.
  const signed = jwt.slice(0, jwt.lastIndexOf("."));
  return noteOnce(`jwt ${signed}`, new Date(Date.now() + 2 * MAX_AGE_SECONDS * 1000), tx);
}
