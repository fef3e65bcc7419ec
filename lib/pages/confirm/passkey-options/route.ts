import * as z from "zod";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { passkeyOptions } from "@/lib/sign-in/passkeys/passkey";
import { optionsAnswer } from "@/lib/sign-in/passkeys/passkey-challenge";

export const POST = signedInForm(
  { page: lanyardPath("/confirm"), inPerson: true },
  z.object({}),
  async (_form, { user }, visit) => optionsAnswer(await passkeyOptions(visit, user.id), visit),
);
