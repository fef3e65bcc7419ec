import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { refusalUrl } from "@/lib/http/refusal";
import { pauseUrl } from "@/lib/sign-in/attempt-store";
import { finishReset } from "@/lib/sign-in/password-reset";
import { pausedForm } from "@/lib/sign-in/paused-form";

export const POST = pausedForm(["password"], z.object({ password: field.text }), async (form, attempt, visit) => {
  const finished = await finishReset(attempt, form.password, visit);
  return finished.ok ? finished.url : refusalUrl(pauseUrl(attempt), finished);
});
