import * as z from "zod";
import { errorResponse } from "@/lib/http/error-response";
import { field, formRoute } from "@/lib/http/form-route";
import { offeredLocale } from "@/lib/platform/config/locales";
import { loadSession } from "@/lib/sessions/read";
import { chooseLanguage } from "@/lib/users/language";

const schema = z.object({ locale: field.text.transform(offeredLocale), returnTo: field.returnTo });

export const POST = formRoute(schema, async ({ locale, returnTo }, visit, request, drawnFor) => {
  if (!locale) return errorResponse(request, 400, "invalid_request", "That language is not among `locales`.");
  const signedIn = await loadSession(visit);
  const userId = signedIn?.user.id;
  if (userId && drawnFor && drawnFor !== userId) {
    return errorResponse(request, 409, "another_user", `The form is not for user ${userId}.`);
  }
  await chooseLanguage(visit, locale, signedIn?.impersonator?.id ?? userId);
  return returnTo;
});
