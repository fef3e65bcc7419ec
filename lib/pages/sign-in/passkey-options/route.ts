import * as z from "zod";
import { field, formRoute } from "@/lib/http/form-route";
import { passkeyOptions } from "@/lib/sign-in/passkeys/passkey";
import { optionsAnswer } from "@/lib/sign-in/passkeys/passkey-challenge";

export const POST = formRoute(z.object({ autofill: field.checkbox }), async ({ autofill }, visit) =>
  optionsAnswer(await passkeyOptions(visit, undefined, { autofill }), visit),
);
