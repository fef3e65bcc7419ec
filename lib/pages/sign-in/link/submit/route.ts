import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { advance } from "@/lib/sign-in/advance";
import { expiredUrl, findAttempt } from "@/lib/sign-in/attempt-store";
import { linkedUrl, linkUrl } from "@/lib/sign-in/waiting-link";

// "I already have an account": the visitor has signed in, and confirms the account that they first came with.
export const POST = signedInForm(
  { page: ({ attempt, returnTo }) => linkUrl({ id: attempt, returnTo }), recent: true },
  z.object({ attempt: field.text, returnTo: field.signInReturnTo }),
  async (form, signedIn, visit) => {
    const attempt = await findAttempt(visit, form.attempt);
    if (attempt?.proof.kind !== "provider") return expiredUrl(form.returnTo, lanyardPath("/sign-in/link"));
    const intent = { kind: "link", sessionId: signedIn.id, userId: signedIn.user.id } as const;
    const next = await advance({ ...attempt, intent }, visit);
    return next === attempt.returnTo ? linkedUrl(next, attempt.proof.identity.provider) : next;
  },
);
