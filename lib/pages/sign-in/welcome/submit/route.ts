import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { refusalUrl, refuse } from "@/lib/http/refusal";
import { advance } from "@/lib/sign-in/advance";
import { pauseUrl } from "@/lib/sign-in/attempt-store";
import { pausedForm } from "@/lib/sign-in/paused-form";
import { enteredAtWelcome } from "@/lib/sign-in/welcome";
import { answersIn, parseAnswers } from "@/lib/users/sign-up-fields";

const schema = z.looseObject({
  name: field.text,
  givenName: z.string().optional(),
  familyName: z.string().optional(),
  email: field.text,
});

// From the code page too, where the visitor can come back to correct the address.
export const POST = pausedForm(["welcome", "code"], schema, async (form, attempt, visit) => {
  const { proof, pause } = attempt;
  if (proof.kind !== "provider" && pause.page !== "welcome") return pauseUrl(attempt);
  const parsed = enteredAtWelcome(form, attempt);
  const answers = answersIn(form);
  if (parsed.ok && parseAnswers(answers).ok) return advance({ ...attempt, entered: parsed.entered, answers }, visit);

  const refusal = parsed.ok ? refuse("invalid_answer") : parsed;
  return refusalUrl(pauseUrl({ ...attempt, pause: { page: "welcome" } }), refusal);
});
