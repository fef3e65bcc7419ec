import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { resultUrl } from "@/lib/http/refusal";
import { withReturnTo } from "@/lib/http/urls";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { answerInvitation } from "@/lib/users/invitations/answer";

const page = lanyardPath("/invitations");

export function answerRoute(answer: "accepted" | "declined") {
  return signedInForm({ page, inPerson: true }, z.object({ id: field.text }), async ({ id }, signedIn, { ip }) => {
    if (signedIn.limited) return withReturnTo(lanyardPath("/confirm"), page);
    const result = await answerInvitation(id, answer, { userId: signedIn.user.id, ip });
    return (result.ok && result.url) || resultUrl(page, result, `invitation_${answer}`);
  });
}
