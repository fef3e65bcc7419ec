import * as z from "zod";
import { field, formRoute } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { refusalUrl } from "@/lib/http/refusal";
import { withReturnTo } from "@/lib/http/urls";
import { startMethod } from "@/lib/sign-in/start-method";
import { startSignUp } from "@/lib/sign-in/start-sign-up";
import { answersIn } from "@/lib/users/sign-up-fields";

const schema = z.looseObject({
  method: z.string().optional(),
  name: field.text,
  email: field.text,
  password: field.text,
  returnTo: field.signInReturnTo,
});

export const POST = formRoute(schema, async (form, visit) => {
  const answers = answersIn(form);
  const { method, returnTo } = form;
  // A sign-up with a password mails a code too, so a typed password counts whichever button was pressed.
  const started =
    method === undefined || form.password
      ? await startSignUp({ ...form, answers }, visit)
      : await startMethod(
          { ...form, method },
          { intent: { kind: "sign-in" }, returnTo, persistent: false, answers },
          visit,
        );
  return started.ok ? started.url : refusalUrl(withReturnTo(lanyardPath("/sign-up"), returnTo), started);
});
