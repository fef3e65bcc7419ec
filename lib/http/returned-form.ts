import { randomInt, randomUUID } from "node:crypto";
import { hashToken } from "@/lib/platform/crypto/random";
import { type Place, seal, unseal } from "@/lib/platform/crypto/seal";
import { db } from "@/lib/platform/db/client";
import { type Fields, filesIn, keptFields, textOf, USER_FIELD, type Values } from "./form-fields";
import { formRecord } from "./form-record";
import type { Mistake } from "./mistakes";
import { absoluteUrl } from "./urls";
import type { Visit } from "./visit";

// A form that goes back to its page does so in an encrypted cookie, from which `<Form>` fills its fields again.

const COOKIE = "form";
const MAX_COOKIE_LENGTH = 3_800;
/** Strangers share this many rows, so that they cannot fill the table. */
const STRANGERS_ROWS = 1_000;

/** `files` names the fields whose file must be chosen again. */
export type ReturnedForm = { action: string; values: Values; files?: string[]; mistakes?: Record<string, Mistake> };
type Content = ReturnedForm | { sessionId: string } | { row: number; id: string };

/** It opens only for the same user, on the same page, while that page shows the same outcome. */
function placeOf(userId: string | undefined, page: string): Place {
  const { pathname, searchParams } = new URL(absoluteUrl(page));
  const outcome = searchParams.get("error") ?? searchParams.get("notice");
  return { table: "cookie", column: COOKIE, id: JSON.stringify([userId ?? "", pathname, outcome]) };
}

type Return = { request: Request; fields: Fields; mistakes?: ReturnedForm["mistakes"]; seconds?: number };

const recordOf = (holder: string | number) => formRecord<ReturnedForm & { id?: string }>("returned", holder);

/** Keeps what was typed, but no password or code, for `page`. */
export async function returnForm(visit: Visit, page: string, { request, fields, mistakes, seconds = 60 }: Return) {
  const files = filesIn(fields);
  const form = {
    action: new URL(request.url).pathname,
    values: keptFields(fields),
    mistakes,
    ...(files.length > 0 && { files }),
  };
  const pack = (content: Content) => seal(JSON.stringify(content), placeOf(textOf(fields, USER_FIELD), page));
  let sealed = pack(form);
  if (sealed.length > MAX_COOKIE_LENGTH) sealed = pack(await store(form, visit, seconds));
  visit.setCookie(COOKIE, sealed, seconds);
}

/** A form that is too long for the cookie goes into a row, of which each session has one. */
async function store(form: ReturnedForm, visit: Visit, seconds: number): Promise<Content> {
  const tokenHash = hashToken(visit.cookie("session") ?? "");
  const session = await db().session.findUnique({ where: { tokenHash }, select: { id: true } });
  if (session) {
    await recordOf(session.id).write(form, seconds);
    return { sessionId: session.id };
  }
  const [row, id] = [randomInt(STRANGERS_ROWS), randomUUID()];
  await recordOf(row).write({ ...form, id }, seconds);
  return { row, id };
}

export async function readReturnedForm(visit: Visit, page: string, userId?: string): Promise<ReturnedForm | null> {
  const sealed = visit.cookie(COOKIE);
  if (!sealed) return null;
  try {
    const content: Content = JSON.parse(unseal(sealed, placeOf(userId, page)));
    if ("action" in content) return content;
    if ("sessionId" in content) return await recordOf(content.sessionId).read();
    const form = await recordOf(content.row).read();
    // Another stranger's form may have taken the row since.
    return form?.id === content.id ? form : null;
  } catch {
    return null;
  }
}
