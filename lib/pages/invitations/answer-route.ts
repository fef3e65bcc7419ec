import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { resultUrl } from "@/lib/http/refusal";
import { withReturnTo } from "@/lib/http/urls";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { answerInvitation } from "@/lib/users/invitations/answer";

const page = ({ returnTo }: { returnTo?: string }) => withReturnTo(lanyardPath("/invitations"), returnTo);
const schema = z.object({ id: field.text, returnTo: field.givenReturnTo });

export function answerRoute(answer: "accepted" | "declined") {
  return signedInForm({ page, inPerson: true }, schema, async (form, signedIn, { ip }) => {
    if (signedIn.limited) return withReturnTo(lanyardPath("/confirm"), page(form));
    const result = await answerInvitation(form.id, answer, { userId: signedIn.user.id, ip });
    const next = result.ok && answer === "accepted" && (form.returnTo ?? result.url);
    return next || resultUrl(page(form), result, `invitation_${answer}`);
  });
}
