import * as z from "zod";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { putAwayNewCodes } from "@/lib/sign-in/second-factor/new-codes";

const page = lanyardPath("/security");

export const POST = signedInForm({ page }, z.object({}), async (_form, _signedIn, visit) => {
  putAwayNewCodes(visit);
  return page;
});
