import type { z } from "zod";
import { errorResponse } from "@/lib/http/error-response";
import { type Fields, PAGE_FIELD, RESUMED_FIELD, textOf, USER_FIELD } from "@/lib/http/form-fields";
import { type FormOptions, formRoute, isFromPage } from "@/lib/http/form-route";
import type { Answer } from "@/lib/http/route";
import { absoluteUrl, safeReturnTo, withQuery } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { audit } from "@/lib/users/audit/audit";
import { checkAccess, type Needs } from "./access";
import { dropHeldForm, holdForm } from "./held-form";
import type { SignedIn } from "./load";
import { loadSession } from "./read";

/** A form may need a recent authentication only for some of its values. */
export type NeedsOfForm<Form> = Omit<Needs, "recent"> & { recent?: boolean | ((form: Form) => boolean) };

/** Takes the POST of a form that needs a session. `page` holds the form: a visitor who must sign in comes back to it. */
export function signedInForm<Form>(
  { page, maxBytes, recent, ...needs }: NeedsOfForm<Form> & FormOptions & { page: string | ((form: Form) => string) },
  schema: z.ZodType<Form>,
  handle: (form: Form, signedIn: SignedIn, visit: Visit, request: Request) => Promise<Answer>,
) {
  return sessionForm(
    schema,
    async (form, signedIn, visit, request, fields) => {
      const ownPage = typeof page === "string" ? page : page(form);
      const shownOn = textOf(fields, PAGE_FIELD);
      const formPage = shownOn ? safeReturnTo(shownOn) : ownPage;
      const isSensitive = typeof recent === "function" ? recent(form) : recent;
      const access = await checkAccess(signedIn, { ...needs, recent: isSensitive }, formPage, visit);
      if (access.kind === "forbidden") return errorResponse(request, 403, "forbidden", "A role or a claim is missing.");
      if (access.kind === "elsewhere") {
        if (signedIn?.impersonator || !isFromPage(fields) || !(signedIn || USER_FIELD in fields)) return access.url;
        return withQuery(access.url, {
          returnTo: await holdForm(signedIn, { request, fields, page: formPage }, visit),
        });
      }
      if (RESUMED_FIELD in fields) await dropHeldForm(access.signedIn, request);
      if (access.signedIn.impersonator) {
        // Not every form writes an event of its own.
        const details = { page: new URL(request.url).pathname.slice(0, 200) };
        await audit({ type: "impersonated_form", userId: access.signedIn.user.id, ip: visit.ip, details });
      }
      const answer = await handle(form, access.signedIn, visit, request);
      return shownOn && typeof answer === "string" ? moved(answer, ownPage, formPage) : answer;
    },
    { maxBytes },
  );
}

/** An answer that leads to the page `from` leads to `to` instead, with the same query. */
function moved(answer: string, from: string, to: string): string {
  const [next, own] = [new URL(absoluteUrl(answer)), new URL(absoluteUrl(from))];
  const isBack = next.origin === own.origin && next.pathname === own.pathname;
  return isBack ? withQuery(to, Object.fromEntries(next.searchParams)) : answer;
}

/** Takes a form that acts on the session, if there is one. It refuses a form that was drawn for another user. */
export function sessionForm<Form>(
  schema: z.ZodType<Form>,
  handle: (form: Form, signedIn: SignedIn | null, visit: Visit, request: Request, fields: Fields) => Promise<Answer>,
  options?: FormOptions,
) {
  return formRoute(
    schema,
    async (form, visit, request, drawnFor, fields) => {
      const signedIn = await loadSession(visit);
      if (signedIn && drawnFor && drawnFor !== signedIn.user.id) {
        return errorResponse(request, 409, "another_user", `The form is not for user ${signedIn.user.id}.`);
      }
      return handle(form, signedIn, visit, request, fields);
    },
    options,
  );
}
