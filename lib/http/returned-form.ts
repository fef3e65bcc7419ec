import { hashToken } from "@/lib/platform/crypto/random";
import { type Place, seal, unseal } from "@/lib/platform/crypto/seal";
import { db } from "@/lib/platform/db/client";
import { type Fields, keptFields } from "./form-fields";
import { formRecord } from "./form-record";
import type { Mistake } from "./mistakes";
import { absoluteUrl } from "./urls";
import { USER_FIELD } from "./user-field";
import type { Visit } from "./visit";

// A form that goes back to its page does so in an encrypted cookie, from which `<Form>` fills its fields again.

const COOKIE = "form";
const MAX_COOKIE_LENGTH = 3_800;
const SHORT_VALUE_LENGTH = 254;

export type ReturnedForm = { action: string; values: Fields; mistakes?: Record<string, Mistake> };
type Content = ReturnedForm | { sessionId: string };

/** It opens only for the same user, on the same page, while that page shows the same outcome. */
function placeOf(userId: string | undefined, page: string): Place {
  const { pathname, searchParams } = new URL(absoluteUrl(page));
  const outcome = searchParams.get("error") ?? searchParams.get("notice");
  return { table: "cookie", column: COOKIE, id: JSON.stringify([userId ?? "", pathname, outcome]) };
}

type Return = { request: Request; fields: Fields; mistakes?: ReturnedForm["mistakes"]; seconds?: number };

const recordOf = (sessionId: string) => formRecord<ReturnedForm>("returned", sessionId);

/** Keeps what was typed, but no password or code, for `page`. */
export async function returnForm(visit: Visit, page: string, { request, fields, mistakes, seconds = 60 }: Return) {
  const form = { action: new URL(request.url).pathname, values: keptFields(fields), mistakes };
  const pack = (content: Content) => seal(JSON.stringify(content), placeOf(fields[USER_FIELD], page));
  let sealed = pack(form);
  if (sealed.length > MAX_COOKIE_LENGTH) sealed = pack(await shorten(form, visit, seconds));
  visit.setCookie(COOKIE, sealed.length > MAX_COOKIE_LENGTH ? "" : sealed, seconds);
}

/** A session has one row for a form that is too long for the cookie. A stranger has none, and loses the long values. */
async function shorten(form: ReturnedForm, visit: Visit, seconds: number): Promise<Content> {
  const tokenHash = hashToken(visit.cookie("session") ?? "");
  const session = await db().session.findUnique({ where: { tokenHash }, select: { id: true } });
  if (session) {
    await recordOf(session.id).write(form, seconds);
    return { sessionId: session.id };
  }
  const short = Object.entries(form.values).filter(([, value]) => value.length <= SHORT_VALUE_LENGTH);
  return { ...form, values: Object.fromEntries(short) };
}

export async function readReturnedForm(visit: Visit, page: string, userId?: string): Promise<ReturnedForm | null> {
  const sealed = visit.cookie(COOKIE);
  if (!sealed) return null;
  try {
    const content: Content = JSON.parse(unseal(sealed, placeOf(userId, page)));
    return "sessionId" in content ? await recordOf(content.sessionId).read() : content;
  } catch {
    return null;
  }
}
