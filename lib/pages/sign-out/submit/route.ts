import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { signOutWithProvider } from "@/lib/sessions/provider-sign-out";
import { sessionForm } from "@/lib/sessions/signed-in-form";

export const POST = sessionForm(z.object({ returnTo: field.returnTo }), async ({ returnTo }, _signedIn, visit) => {
  return (await signOutWithProvider(visit, returnTo)) ?? returnTo;
});
