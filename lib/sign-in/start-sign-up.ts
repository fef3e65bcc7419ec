import { randomUUID } from "node:crypto";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { networkOf } from "@/lib/http/limits/by-ip";
import { areRequestsLimited, defineLimit } from "@/lib/http/limits/limit";
import { type Result, refusalUrl, refuse } from "@/lib/http/refusal";
import { BusyError } from "@/lib/http/take-turn";
import { withQuery, withReturnTo } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { parseEmailAddress } from "@/lib/mail/address";
import { canMail } from "@/lib/mail/send";
import { config } from "@/lib/platform/config/config";
import { acceptPassword, checkLength } from "@/lib/sign-in/passwords/new-password";
import { maySomeoneJoin } from "@/lib/users/invitations/join";
import { parseName, refuseName } from "@/lib/users/name";
import { type Answers, parseAnswers } from "@/lib/users/sign-up-fields";
import { advance } from "./advance";
import type { Attempt } from "./attempt";
import { savePause } from "./attempt-store";
import { holdPassword, takePassword } from "./bots/held-password";
import { checkUrl, needsCheck } from "./bots/mail-or-check";

const signUpsByIp = defineLimit({ name: "sign-ups-ip", on: "requests", max: 30, minutes: 60 });

type SignUp = { name: string; email: string; password: string; returnTo: string; answers?: Answers };

/** Whether the form works. While registration is closed, it does for as long as anybody is invited. */
export async function checkInvitedSignUp(): Promise<Result> {
  if (!config().passwords) return refuse("passwords_off");
  if (!(await maySomeoneJoin())) return refuse("registration_closed");
  return canMail() ? { ok: true } : refuse("needs_mail");
}

/** Nothing here asks whether the address has a user. The pipeline does, and answers only by mail. */
export async function startSignUp(form: SignUp, visit: Visit): Promise<Result<{ url: string }>> {
  const offered = await checkInvitedSignUp();
  if (!offered.ok) return offered;
  const name = parseName(form.name);
  if (!name) return refuseName(form.name);
  const email = parseEmailAddress(form.email);
  if (!email) return refuse("invalid_email");
  const { answers = {} } = form;
  if (!parseAnswers(answers).ok) return refuse("invalid_answer");

  const allowed = await signUpsByIp.spend(networkOf(visit.ip));
  if (!allowed.ok) return allowed;
  const fits = checkLength(form.password);
  if (!fits.ok) return fits;

  const attempt: Attempt = {
    id: randomUUID(),
    intent: { kind: "sign-in" },
    returnTo: form.returnTo,
    persistent: false,
    proof: { kind: "sign-up", passwordHash: "" },
    entered: { name, email },
    answers,
  };
  // The check comes before the costly work on the password, or bots would keep its queues full.
  const pause = { page: "check", email, mail: "confirm" } as const;
  try {
    if (!(await needsCheck(pause, visit))) return await signUpWith(form.password, attempt, visit);
  } catch (error) {
    // Weak passwords fill those queues too, and cause no mail that would be counted.
    if (!(error instanceof BusyError && areRequestsLimited())) throw error;
  }
  await savePause(visit, attempt, pause);
  holdPassword(visit, attempt.id, form.password);
  return { ok: true, url: checkUrl(attempt) };
}

/** Goes on after the check. A password that will not do leads back to the form, which fills itself from the attempt. */
export async function resumeSignUp(attempt: Attempt, visit: Visit): Promise<string> {
  const password = takePassword(visit, attempt.id);
  const form = withReturnTo(withQuery(lanyardPath("/sign-up"), { attempt: attempt.id }), attempt.returnTo);
  if (password === undefined) return refusalUrl(form, refuse("password_again"));
  try {
    const started = await signUpWith(password, attempt, visit);
    return started.ok ? started.url : refusalUrl(form, started);
  } catch (cause) {
    if (!(cause instanceof BusyError)) throw cause;
    holdPassword(visit, attempt.id, password);
    return refusalUrl(checkUrl(attempt), refuse("check_unavailable", { cause }));
  }
}

async function signUpWith(password: string, attempt: Attempt, visit: Visit): Promise<Result<{ url: string }>> {
  // In the queues, all who were checked count as one known user: they pass the bots, and crowd out no real one.
  const accepted = await acceptPassword(password, {
    ...attempt.entered,
    id: attempt.isChecked ? "checked" : undefined,
  });
  if (!accepted.ok) return accepted;
  return {
    ok: true,
    url: await advance({ ...attempt, proof: { kind: "sign-up", passwordHash: accepted.hash } }, visit),
  };
}
