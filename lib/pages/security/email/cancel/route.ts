import * as z from "zod";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { cancelEmailChange } from "@/lib/users/change-email";

export const POST = signedInForm({ page: lanyardPath("/security/email") }, z.object({}), async (_form, signedIn) => {
  await cancelEmailChange(signedIn);
  return lanyardPath("/security");
});
