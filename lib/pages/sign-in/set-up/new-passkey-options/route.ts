import * as z from "zod";
import { newPasskeyOptions } from "@/lib/sign-in/passkeys/new-passkey";
import { optionsAnswer } from "@/lib/sign-in/passkeys/passkey-challenge";
import { pausedForm } from "@/lib/sign-in/paused-form";

export const POST = pausedForm(["set-up"], z.object({}), async (_form, { id, pause }, visit) =>
  optionsAnswer(await newPasskeyOptions({ id: pause.userId ?? id, name: pause.label }, visit), visit),
);
