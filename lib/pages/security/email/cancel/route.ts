import * as z from "zod";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { cancelEmailChange } from "@/lib/users/change-email";

export const POST = signedInForm({ page: "/security/email" }, z.object({}), async (_form, signedIn) => {
  await cancelEmailChange(signedIn);
  return "/security";
});
