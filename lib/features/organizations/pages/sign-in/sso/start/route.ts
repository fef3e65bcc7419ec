import * as z from "zod";
import { featureRoute, formRoute } from "@/lib/auth";
import { startSignIn } from "@/lib/features/organizations/sso/start";
import { field } from "@/lib/http/form-route";

const schema = z.object({
  email: field.text,
  remember: field.checkbox,
  renew: field.checkbox,
  returnTo: field.signInReturnTo,
});

export const POST = featureRoute("organizations", formRoute(schema, startSignIn));
