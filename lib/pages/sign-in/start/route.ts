import { formRoute } from "@/lib/http/form-route";
import { signInForm, submitSignIn } from "@/lib/sign-in/sign-in-form";

export const POST = formRoute(
  signInForm,
  (form, visit, request) => submitSignIn(form, { kind: "sign-in" }, visit, request),
  // A second click on a provider's button only makes a second attempt.
  { mayRepeat: ({ provider }) => provider !== undefined },
);
