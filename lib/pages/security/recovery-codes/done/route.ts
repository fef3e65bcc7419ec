import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { putAwayNewCodes } from "@/lib/sign-in/second-factor/new-codes";

const page = lanyardPath("/security");

export const POST = signedInForm(
  { page },
  z.object({ returnTo: field.givenReturnTo }),
  async (form, _signedIn, visit) => {
    putAwayNewCodes(visit);
    return form.returnTo ?? page;
  },
);
