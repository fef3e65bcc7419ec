import { randomUUID } from "node:crypto";
import { serialize } from "cookie";
import * as z from "zod";
import { settings } from "@/lib/platform/config/settings";
import { readText } from "./body";
import { errorResponse } from "./error-response";
import { DOWNLOAD_COOKIE, type Fields, ONCE_FIELD, ownFields } from "./form-fields";
import { storableText } from "./json";
import { findMistakes } from "./mistakes";
import { refusalUrl, refuse } from "./refusal";
import { returnForm } from "./returned-form";
import { type Answer, route } from "./route";
import { sendOnce } from "./send-once";
import { absoluteUrl, safeReturnTo } from "./urls";
import { USER_FIELD } from "./user-field";
import type { Visit } from "./visit";

export const MAX_BODY_BYTES = 64 * 1024;

/** The kinds of field that many forms have. */
export const field = {
  /** What a visitor typed. The rule that takes it says what is wrong with it, back on the form. */
  text: z.string().default(""),
  checkbox: z.string().optional().transform(Boolean),
  returnTo: z.string().optional().transform(safeReturnTo),
};

/** Browsers send one of these headers with every POST. A client that sends neither has no visitor's cookies. */
export function isSameOrigin({ headers }: Request): boolean {
  const origin = headers.get("origin");
  if (origin) return origin === settings().AUTH_URL;
  return ["same-origin", "none", null].includes(headers.get("sec-fetch-site"));
}

/** A form's fields, or null if the body is past the limit. */
export async function readForm(request: Request): Promise<Record<string, string> | null> {
  const text = await readText(request, MAX_BODY_BYTES);
  if (text === null) return null;
  return Object.fromEntries([...new URLSearchParams(text)].map(([name, value]) => [name, storableText(value)]));
}

/**
 * Takes the POST of one of our own forms. `drawnFor` is the id of the user whom the form names, if it names one, and
 * `fields` is all that was sent. A form is run once, however often it is sent, unless `mayRepeat` says that it can.
 */
export function formRoute<Form>(
  schema: z.ZodType<Form>,
  handle: (form: Form, visit: Visit, request: Request, drawnFor: string | undefined, fields: Fields) => Promise<Answer>,
  { mayRepeat }: { mayRepeat?: (form: Form) => boolean } = {},
) {
  return route(async (request, visit) => {
    if (!isSameOrigin(request)) {
      const cause = `The form came from ${request.headers.get("origin")}, but AUTH_URL is ${settings().AUTH_URL}.`;
      return errorResponse(request, 403, "cross_origin", cause);
    }
    const fields = await readForm(request);
    if (!fields) return errorResponse(request, 413, "too_large", `The form is over ${MAX_BODY_BYTES} bytes.`);
    const form = schema.safeParse(ownFields(fields));
    if (!form.success) {
      const page = isFromPage(fields) && pageOf(request);
      if (!page) return errorResponse(request, 400, "invalid_request", z.prettifyError(form.error));
      const url = refusalUrl(page, refuse("invalid_fields", { cause: z.prettifyError(form.error) }));
      await returnForm(visit, url, { request, fields, mistakes: findMistakes(schema, ownFields(fields)) });
      return url;
    }

    const run = async () => {
      const answer = await handle(form.data, visit, request, fields[USER_FIELD], fields);
      if (!isFromPage(fields)) return answer;
      if (typeof answer === "string") {
        if (new URL(absoluteUrl(answer)).searchParams.has("error"))
          await returnForm(visit, answer, { request, fields });
      } else if (answer.headers.get("content-disposition")?.startsWith("attachment")) {
        visit.newCookies.push(serialize(DOWNLOAD_COOKIE, randomUUID(), { path: "/", sameSite: "lax", maxAge: 30 }));
      }
      return answer;
    };
    return mayRepeat?.(form.data) ? run() : sendOnce(request, fields, visit, run);
  });
}

/** Whether a browser sent it from a `<Form>`. A program gets the route's plain answers. */
export const isFromPage = (fields: Fields) => ONCE_FIELD in fields;

/** The page that the form was on, without the outcome of an earlier one. */
function pageOf(request: Request): string | undefined {
  const url = URL.parse(request.headers.get("referer") ?? "");
  if (url?.origin !== settings().AUTH_URL) return undefined;
  for (const name of ["error", "notice", "ref", "field", "until"]) url.searchParams.delete(name);
  return safeReturnTo(url.href);
}
