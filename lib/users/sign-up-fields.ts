import * as z from "zod";
import { config } from "@/lib/platform/config/config";
import type { SignUpField, SignUpValues } from "@/lib/platform/config/sign-up-field";
import { t as english, type Translator } from "@/lib/texts";

export const MAX_ANSWER_LENGTH = 200;

/** What a visitor typed into the owner's fields, by the name of each input. */
export type Answers = Record<string, string>;

/** The owner's fields. `input` is the name in a form, where it must not clash with one of Lanyard's. */
export function signUpFields() {
  const fields: Record<string, SignUpField> = config().signUpFields ?? {};
  return Object.entries(fields).map(([name, field]) => ({ ...field, name, input: `fields.${name}` }));
}

/** Has an entry for every field, so that a field which is added later shows as never asked. */
export function answersIn(form: Record<string, unknown>): Answers {
  return Object.fromEntries(signUpFields().map(({ input }) => [input, String(form[input] ?? "")]));
}

/** `errors` has a message for each field that is wrong, by the field's name. */
export function parseAnswers(answers: Partial<Answers>, t = english) {
  const values: SignUpValues = {};
  const errors: Record<string, string | undefined> = {};
  for (const field of signUpFields()) {
    const answer = (answers[field.input] ?? "").replace(/[\s\p{Cc}]+/gu, " ").trim();
    if (/[^\p{Cf} ]/u.test(answer)) {
      const parsed = schemaOf(field, t).safeParse(answer);
      if (parsed.success) values[field.name] = parsed.data;
      else errors[field.name] = parsed.error.issues[0]?.message;
    } else if (field.required) errors[field.name] = t(`signUpFields.${field.type}`);
    else if (field.type === "checkbox") values[field.name] = false;
  }
  return { ok: Object.keys(errors).length === 0, values, errors };
}

function schemaOf(field: SignUpField, t: Translator): z.ZodType<string | boolean> {
  if (field.type === "checkbox") return z.literal("on", t("signUpFields.checkbox")).transform(() => true);
  if (field.type === "choice") return z.enum(Object.keys(field.options), t("signUpFields.choice"));
  const text = z.string().max(MAX_ANSWER_LENGTH, t("signUpFields.tooLong", { max: MAX_ANSWER_LENGTH }));
  return field.schema ? text.pipe(field.schema) : text;
}

const stored = z.record(z.string(), z.union([z.string(), z.boolean()])).catch({});

/** The answers in a user's row. Users from before a field was added, and imported ones, have none for it. */
export function signUpValuesOf(user: { signUpFields: unknown }): SignUpValues {
  return stored.parse(user.signUpFields);
}
