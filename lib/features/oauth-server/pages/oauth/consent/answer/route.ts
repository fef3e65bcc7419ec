import * as z from "zod";
import { switchUser } from "@/lib/features/oauth-server/device";
import { CONTINUE_ROUTE } from "@/lib/features/oauth-server/paths";
import { answerRequest } from "@/lib/features/oauth-server/steps";
import { field } from "@/lib/http/form-route";
import { withQuery } from "@/lib/http/urls";
import { featureRoute } from "@/lib/platform/features";
import { signedInForm } from "@/lib/sessions/signed-in-form";

const schema = z.object({
  request: field.text,
  answer: field.text,
  optional: z.array(z.string()),
  scope: z.array(z.string()),
});
const page = ({ request }: z.output<typeof schema>) => withQuery(CONTINUE_ROUTE, { request });

export const POST = featureRoute(
  "oauthServer",
  signedInForm({ page, inPerson: true }, schema, ({ request, answer, optional, scope }, signedIn, visit) => {
    if (answer === "switch") return switchUser(request, signedIn.user.id, visit);
    const unticked = optional.filter((name) => !scope.includes(name));
    return answerRequest(request, { isAllowed: answer === "allow", unticked }, signedIn, visit);
  }),
);
