import { cache } from "react";
import { fieldOf, MISTAKES, type Mistake } from "@/lib/http/mistakes";
import { pageVisit } from "@/lib/http/page-visit";
import { readReturnedForm } from "@/lib/http/returned-form";
import { absoluteUrl } from "@/lib/http/urls";
import { randomToken } from "@/lib/platform/crypto/random";
import type { Translator } from "@/lib/texts";
import type { FormState } from "./form-scope";
import { errorText } from "./outcome";
import { getT } from "./texts";
import { findVisitor } from "./visitor";

/** What the forms on the page being rendered need: their token, and the form that has come back to this page. */
export const findFormState = cache(async (): Promise<FormState> => {
  const { user, path } = await findVisitor();
  const token = randomToken();
  const returned = await readReturnedForm(await pageVisit(), path, user?.id);
  if (!returned) return { token };

  const t = await getT();
  const { action, values, files = [], mistakes = {} } = returned;
  const errors = Object.fromEntries(Object.entries(mistakes).map(([name, each]) => [name, mistakeText(each, t)]));
  const query = Object.fromEntries(new URL(absoluteUrl(path)).searchParams);
  const field = query.error && (query.field ?? fieldOf(query.error));
  if (field) errors[field] = errorText(query, t);
  const summary = returned.mistakes && Object.entries(errors).map(([name, text]) => (name ? `${name}: ${text}` : text));
  for (const name of files) errors[name] ??= t("mistakes.chooseAgain");
  return { token, returned: { action, values, errors, summary } };
});

function mistakeText({ text, limit = 0 }: Mistake, t: Translator): string {
  const known = MISTAKES.find((name) => name === text);
  return known ? t(`mistakes.${known}`, { limit }) : text;
}
