import { networkOf } from "@/lib/http/limits/by-ip";
import { findKnownBrowser } from "@/lib/http/limits/known-browser";
import { defineLimit } from "@/lib/http/limits/limit";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { parseEmailAddress } from "@/lib/mail/address";
import { canMail } from "@/lib/mail/send";
import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { acceptPassword } from "@/lib/sign-in/passwords/new-password";
import { hashQueue, matchesHash } from "@/lib/sign-in/passwords/password-hash";
import { advance, begin } from "./advance";
import type { PausedAt } from "./paused-form";

const resetsByIp = defineLimit({ name: "resets-ip", on: "requests", max: 30, minutes: 60 });
const choicesByAttempt = defineLimit({ name: "new-passwords-attempt", on: "requests", max: 30, minutes: 30 });

export function checkReset(): Result {
  if (!config().passwords) return refuse("passwords_off");
  return canMail() ? { ok: true } : refuse("needs_mail");
}

/** A finished reset leads to /security, which offers to go on to `returnTo`. */
export async function startReset(typed: string, returnTo: string, visit: Visit): Promise<Result<{ url: string }>> {
  const offered = checkReset();
  if (!offered.ok) return offered;
  const email = parseEmailAddress(typed);
  if (!email) return refuse("invalid_email");
  const known = await findKnownBrowser(visit, email);
  const allowed = await resetsByIp.spend(known?.userId ?? networkOf(visit.ip));
  if (!allowed.ok) return allowed;

  const url = await begin(
    { intent: { kind: "sign-in" }, returnTo, persistent: false, proof: { kind: "reset" }, entered: { email } },
    visit,
  );
  return { ok: true, url };
}

/** The pipeline stores the password, and only once every other stage has passed. */
export async function finishReset(
  attempt: PausedAt<"password">,
  password: string,
  visit: Visit,
): Promise<Result<{ url: string }>> {
  const allowed = await choicesByAttempt.spend(attempt.id);
  if (!allowed.ok) return allowed;
  const user = await db().user.findUnique({ where: { id: attempt.pause.userId }, include: { password: true } });
  const accepted = await acceptPassword(password, user ?? {});
  if (!accepted.ok) return accepted;
  // This is no way to guess the password: the first that differs is taken as the new one.
  const current = user?.password?.hash;
  if (current && (await hashQueue.admit(user.id, () => matchesHash(current, password)))) return refuse("password_same");
  return { ok: true, url: await advance({ ...attempt, newPasswordHash: accepted.hash }, visit) };
}
