import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { refusalUrl } from "@/lib/http/refusal";
import { pauseUrl } from "@/lib/sign-in/attempt-store";
import { checkUrl, mailOrCheck } from "@/lib/sign-in/bots/mail-or-check";
import { passCheck } from "@/lib/sign-in/bots/pass-check";
import { pausedForm } from "@/lib/sign-in/paused-form";
import { resumeSignUp } from "@/lib/sign-in/start-sign-up";

export const POST = pausedForm(
  ["check", "code"],
  z.looseObject({ proof: field.text }),
  async (form, attempt, visit) => {
    const passed = await passCheck(form, attempt, visit);
    if (!passed.ok) return refusalUrl(checkUrl(attempt), passed);
    const { pause } = attempt;
    const checked = { ...attempt, isChecked: passed.isChecked };
    if (pause.page === "check") return resumeSignUp(checked, visit);
    return (await mailOrCheck({ ...checked, pause }, visit)) ?? pauseUrl(attempt);
  },
);
