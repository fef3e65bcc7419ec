import * as z from "zod";
import { field, formRoute } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { refusalUrl } from "@/lib/http/refusal";
import { withReturnTo } from "@/lib/http/urls";
import { startReset } from "@/lib/sign-in/password-reset";

const schema = z.object({ email: field.text, returnTo: field.signInReturnTo });

export const POST = formRoute(schema, async ({ email, returnTo }, visit) => {
  const started = await startReset(email, returnTo, visit);
  return started.ok ? started.url : refusalUrl(withReturnTo(lanyardPath("/forgot-password"), returnTo), started);
});
