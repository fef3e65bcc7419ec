import * as z from "zod";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { newPasskeyOptions } from "@/lib/sign-in/passkeys/new-passkey";
import { optionsAnswer } from "@/lib/sign-in/passkeys/passkey-challenge";

export const POST = signedInForm(
  { page: lanyardPath("/security"), recent: true },
  z.object({}),
  async (_form, { user }, visit) => optionsAnswer(await newPasskeyOptions(user, visit), visit),
);
