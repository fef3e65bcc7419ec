import * as z from "zod";
import { passkeyOptions } from "@/lib/sign-in/passkeys/passkey";
import { optionsAnswer } from "@/lib/sign-in/passkeys/passkey-challenge";
import { pausedForm } from "@/lib/sign-in/paused-form";

export const POST = pausedForm(["set-up"], z.object({}), async (_form, { pause }, visit) =>
  optionsAnswer(await passkeyOptions(visit, pause.userId), visit),
);
