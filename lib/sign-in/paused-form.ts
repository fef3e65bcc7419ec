import * as z from "zod";
import { field, formRoute } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import type { Answer } from "@/lib/http/route";
import type { Visit } from "@/lib/http/visit";
import { isRecent } from "@/lib/sessions/access";
import { loadSession } from "@/lib/sessions/read";
import type { Attempt, Pause } from "./attempt";
import { expiredUrl, findAttempt, pauseUrl } from "./attempt-store";
import { destinationOf } from "./destination";

export type PausedAt<Page> = Attempt & { pause: Pause & { page: Page } };

// Plain text, since the two sides of an intersection must agree, and `schema` may let unknown fields through.
const pausedSchema = z.object({ attempt: field.text, returnTo: field.text, isReset: field.text });

/** The hidden fields of such a form. All but `attempt` are for when the attempt is gone. */
export function pausedFields({ id, returnTo, proof }: Attempt) {
  return { attempt: id, returnTo, isReset: proof.kind === "reset" ? "on" : undefined };
}

/** Takes the form of a page at which attempts pause, if this browser's attempt is paused at one of `pages`. */
export function pausedForm<Page extends Pause["page"], Form>(
  pages: Page[],
  schema: z.ZodType<Form>,
  handle: (form: Form, attempt: PausedAt<Page>, visit: Visit) => Promise<Answer>,
) {
  return formRoute(z.intersection(schema, pausedSchema), async (form, visit) => {
    const attempt = await findAttempt(visit, form.attempt);
    if (!attempt) {
      // Even someone who has just signed in must be told, or they would think that the new password was saved.
      if (form.isReset || pages.some((page) => page === "password"))
        return expiredUrl(form.returnTo, lanyardPath("/forgot-password"));
      return (await hasJustSignedIn(visit)) ? destinationOf(visit, form.returnTo) : expiredUrl(form.returnTo);
    }
    if (!pages.some((page) => page === attempt.pause?.page)) return pauseUrl(attempt);
    return handle(form, attempt as PausedAt<Page>, visit);
  });
}

/** Then the form was only sent twice. */
async function hasJustSignedIn(visit: Visit): Promise<boolean> {
  const signedIn = await loadSession(visit);
  return signedIn !== null && isRecent(signedIn);
}
