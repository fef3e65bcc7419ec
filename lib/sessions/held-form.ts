import { randomUUID } from "node:crypto";
import {
  type Fields,
  filesIn,
  isSecret,
  keptFields,
  LABEL_FIELD,
  ownFields,
  PAGE_FIELD,
  QUESTION_FIELD,
  textOf,
  type Values,
} from "@/lib/http/form-fields";
import { formRecord } from "@/lib/http/form-record";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl } from "@/lib/http/refusal";
import { returnForm } from "@/lib/http/returned-form";
import { withQuery } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import type { SignedIn } from "./load";

const HOLD_SECONDS = 30 * 60;

/** A form that waits while its user confirms that it is them. */
export type HeldForm = { id: string; action: string; values: Values; label?: string; question?: string };

/** A session holds one form for each route, so it cannot fill the table. */
const recordOf = (signedIn: SignedIn, path: string) => formRecord<HeldForm>("held", signedIn.id, path);

type Sent = { request: Request; fields: Fields; page: string };

/**
 * Gives the page that offers the form again. One with a password, a code or a file goes back to its own page. So does
 * one whose session has ended, and it opens there only for the user whom it names.
 */
export async function holdForm(
  signedIn: SignedIn | null,
  { request, fields, page }: Sent,
  visit: Visit,
): Promise<string> {
  const hasSecret = Object.entries(ownFields(fields)).some(([name, value]) => value && isSecret(name, fields));
  if (!signedIn || hasSecret || filesIn(fields).length > 0) {
    const url = noticeUrl(page, "send_again");
    await returnForm(visit, url, { request, fields, seconds: HOLD_SECONDS });
    return url;
  }
  const { pathname, search } = new URL(request.url);
  const id = randomUUID();
  const names = {
    label: textOf(fields, LABEL_FIELD)?.slice(0, 100),
    question: textOf(fields, QUESTION_FIELD)?.slice(0, 300),
  };
  const values = { ...keptFields(fields), ...(PAGE_FIELD in fields && { [PAGE_FIELD]: page }) };
  const held = { id, action: pathname + search, values, ...names };
  await recordOf(signedIn, pathname).write(held, HOLD_SECONDS);
  return withQuery(lanyardPath("/confirm/resume"), { form: pathname, id, returnTo: page });
}

/** Null in any other session, and once the form has been sent. */
export async function findHeldForm(signedIn: SignedIn, path = "", id = ""): Promise<HeldForm | null> {
  const held = await recordOf(signedIn, path).read();
  return held?.id === id ? held : null;
}

export function dropHeldForm(signedIn: SignedIn, request: Request): Promise<void> {
  return recordOf(signedIn, new URL(request.url).pathname).delete();
}
