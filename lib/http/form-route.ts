import { randomUUID } from "node:crypto";
import { serialize } from "cookie";
import * as z from "zod";
import { settings } from "@/lib/platform/config/settings";
import { readForm } from "./body";
import { errorResponse } from "./error-response";
import { DOWNLOAD_COOKIE, type Fields, ONCE_FIELD, ownFields, textOf, USER_FIELD } from "./form-fields";
import { parseFields, type WrongFields } from "./form-input";
import { refusalUrl, refuse, withoutOutcome } from "./refusal";
import { returnForm } from "./returned-form";
import { type Answer, route } from "./route";
import { sendOnce } from "./send-once";
import { thrownAnswer } from "./thrown-answer";
import { absoluteUrl, givenReturnTo, safeReturnTo, signInReturnTo } from "./urls";
import type { Visit } from "./visit";

/** The kinds of field that many forms have. */
export const field = {
  /** What a visitor typed. The rule that takes it says what is wrong with it, back on the form. */
  text: z.string().default(""),
  checkbox: z.string().optional().transform(Boolean),
  returnTo: z.string().optional().transform(safeReturnTo),
  signInReturnTo: z.string().optional().transform(signInReturnTo),
  /** For a flow that has an end of its own. */
  givenReturnTo: z.string().optional().transform(givenReturnTo),
};

/** Browsers send one of these headers with every POST. A client that sends neither has no visitor's cookies. */
export function isSameOrigin({ headers }: { headers: Pick<Headers, "get"> }): boolean {
  const [origin, site] = [headers.get("origin"), headers.get("sec-fetch-site")];
  // Under `Referrer-Policy: no-referrer`, a browser hides the origin from the page's own site too.
  if (origin === "null") return site === "same-origin";
  return origin ? origin === settings().AUTH_URL : ["same-origin", "none", null].includes(site);
}

export type FormOptions = {
  /** The most that a request may hold, files included. It is read into memory. The default is 64 KB. */
  maxBytes?: number;
};

/**
 * Takes the POST of one of our own forms. `drawnFor` is the id of the user whom the form names, if it names one, and
 * `fields` is all that was sent. A form is run once, however often it is sent, unless `mayRepeat` says that it can.
 */
export function formRoute<Form>(
  schema: z.ZodType<Form>,
  handle: (form: Form, visit: Visit, request: Request, drawnFor: string | undefined, fields: Fields) => Promise<Answer>,
  { mayRepeat, maxBytes }: FormOptions & { mayRepeat?: (form: Form) => boolean } = {},
) {
  return route(async (request, visit) => {
    if (!isSameOrigin(request)) {
      const cause = `The form came from ${request.headers.get("origin")}, but AUTH_URL is ${settings().AUTH_URL}.`;
      return errorResponse(request, 403, "cross_origin", cause);
    }
    const body = await readForm(request, maxBytes);
    if (!body.ok) return errorResponse(request, body.error === "too_large" ? 413 : 400, body.error, body.cause);
    const { fields } = body;
    const form = parseFields(schema, ownFields(fields));
    if (!form.ok) return refuseFields(form, request, fields, visit);

    const run = async () => {
      let answer: Answer;
      try {
        answer = await handle(form.data, visit, request, textOf(fields, USER_FIELD), fields);
      } catch (cause) {
        answer = thrownAnswer(cause, { isForm: true });
      }
      if (isFromPage(fields)) await tellPage(answer, request, fields, visit);
      return answer;
    };
    return mayRepeat?.(form.data) ? run() : sendOnce(request, fields, visit, run);
  });
}

/** Whether a browser sent it from a `<Form>`. A program gets the route's plain answers. */
export const isFromPage = (fields: Fields) => ONCE_FIELD in fields;

/** A browser goes back to the form's page, without the outcome of an earlier form, and is shown its mistakes there. */
async function refuseFields({ cause, mistakes }: WrongFields, request: Request, fields: Fields, visit: Visit) {
  const page = isFromPage(fields) ? URL.parse(request.headers.get("referer") ?? "") : null;
  if (page?.origin !== settings().AUTH_URL) return errorResponse(request, 400, "invalid_request", cause);
  const url = refusalUrl(withoutOutcome(page), refuse("invalid_fields", { cause }));
  await returnForm(visit, url, { request, fields, mistakes });
  return url;
}

/** After a refusal, the next page gets what was typed. After a download, the page's script learns that it has begun. */
async function tellPage(answer: Answer, request: Request, fields: Fields, visit: Visit): Promise<void> {
  const next = typeof answer === "string" ? answer : answer.headers.get("location");
  if (next && new URL(absoluteUrl(next)).searchParams.has("error")) await returnForm(visit, next, { request, fields });
  if (typeof answer !== "string" && answer.headers.get("content-disposition")?.startsWith("attachment")) {
    visit.newCookies.push(serialize(DOWNLOAD_COOKIE, randomUUID(), { path: "/", sameSite: "lax", maxAge: 30 }));
  }
}
