import { lanyardPath } from "@/lib/http/lanyard-path";
import { withReturnTo } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import { sessionForm } from "@/lib/sessions/signed-in-form";
import { signInForm, submitSignIn } from "@/lib/sign-in/sign-in-form";

export const POST = sessionForm(signInForm, async (form, signedIn, visit, request) => {
  if (!signedIn) return withReturnTo(lanyardPath("/sign-in"), form.returnTo);
  if (signedIn.impersonator) return withReturnTo(lanyardPath("/confirm"), form.returnTo);
  const user = await db().user.findUniqueOrThrow({ where: { id: signedIn.user.id } });
  const intent = { kind: "confirm", sessionId: signedIn.id, userId: user.id } as const;
  return submitSignIn({ ...form, email: user.email ?? user.userName ?? "" }, intent, visit, request);
});
