import * as z from "zod";
import { CONTINUE_ROUTE } from "@/lib/features/oauth-server/paths";
import { answerRequest } from "@/lib/features/oauth-server/steps";
import { field } from "@/lib/http/form-route";
import { withQuery } from "@/lib/http/urls";
import { featureRoute } from "@/lib/platform/features";
import { signedInForm } from "@/lib/sessions/signed-in-form";

const schema = z.object({ request: field.text, answer: field.text });
const page = ({ request }: z.output<typeof schema>) => withQuery(CONTINUE_ROUTE, { request });

export const POST = featureRoute(
  "oauthServer",
  signedInForm({ page, inPerson: true }, schema, ({ request, answer }, signedIn, visit) =>
    answerRequest(request, answer === "allow", signedIn, visit),
  ),
);
