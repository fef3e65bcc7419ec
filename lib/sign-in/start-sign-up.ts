import { networkOf } from "@/lib/http/limits/by-ip";
import { defineLimit } from "@/lib/http/limits/limit";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { parseEmailAddress } from "@/lib/mail/address";
import { canMail } from "@/lib/mail/send";
import { config } from "@/lib/platform/config/config";
import { acceptPassword } from "@/lib/sign-in/passwords/new-password";
import { maySomeoneJoin } from "@/lib/users/invitations/join";
import { parseName, refuseName } from "@/lib/users/name";
import { type Answers, parseAnswers } from "@/lib/users/sign-up-fields";
import { begin } from "./advance";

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
  const password = await acceptPassword(form.password, { name, email });
  if (!password.ok) return password;

  const url = await begin(
    {
      intent: { kind: "sign-in" },
      returnTo: form.returnTo,
      persistent: false,
      proof: { kind: "sign-up", passwordHash: password.hash },
      entered: { name, email },
      answers,
    },
    visit,
  );
  return { ok: true, url };
}
