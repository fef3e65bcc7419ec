import * as z from "zod";
import type { Fields } from "./form-fields";
import type { MISTAKES, Mistake } from "./mistakes";

type Schema = z.core.$ZodType;

export type WrongFields = { ok: false; cause: string; mistakes: Record<string, Mistake> };

export function parseFields<Form>(schema: z.ZodType<Form>, fields: Fields): { ok: true; data: Form } | WrongFields {
  const { input, repeated } = inputFor(schema, fields);
  if (repeated.length > 0) {
    const cause = `The schema takes one value, but the form has several for: ${repeated.join(", ")}. Use z.array().`;
    return { ok: false, cause, mistakes: Object.fromEntries(repeated.map((name) => [name, { text: "onlyOne" }])) };
  }
  const { success, data, error } = schema.safeParse(input);
  return success
    ? { ok: true, data }
    : { ok: false, cause: z.prettifyError(error), mistakes: findMistakes(schema, input) };
}

/** The types that a schema takes, whatever it has been wrapped in. `fields` pick among the forms of a union. */
function typesOf(schema: Schema, fields: Fields): z.core.$ZodTypes["_zod"]["def"][] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const within = (...schemas: Schema[]) => schemas.flatMap((each) => typesOf(each, fields));
  if ("innerType" in def) return within(def.innerType);
  if (def.type === "lazy") return within(def.getter());
  if (def.type === "pipe") return within(def.in);
  if (def.type === "intersection") return within(def.left, def.right);
  if (def.type !== "union") return [def];
  if (!("discriminator" in def)) return within(...def.options);
  const name = String(def.discriminator);
  return within(...def.options.filter(({ _zod }) => _zod.propValues?.[name]?.has(fields[name] as string)));
}

const yesOrNo = z.stringbool();

/** The values that differ. A hidden input that stands in for an unticked checkbox gives way to the ticked one. */
function distinct<Value>(values: Value[]): Value[] {
  const filled = [...new Set(values)].filter((value) => value !== "");
  if (filled.length === 0) return values.slice(0, 1);
  const answers = filled.map((value) => yesOrNo.safeParse(value).data);
  const isPair = filled.length === 2 && answers.includes(true) && answers.includes(false);
  return isPair ? filled.filter((_, index) => answers[index]) : filled;
}

/**
 * A form's fields as its schema takes them. HTML sends a list of one as a plain value, and an empty list not at all.
 * `repeated` names the fields that have several values where the schema takes one.
 */
function inputFor(schema: Schema, fields: Fields) {
  const forms = typesOf(schema, fields);
  const named = forms.flatMap((form) => (form.type === "object" ? Object.entries<Schema>(form.shape) : []));
  const forOthers = forms.flatMap((form) =>
    form.type === "record" ? form.valueType : (form.type === "object" && form.catchall) || [],
  );

  const input = new Map<string, unknown>(Object.entries(fields));
  const repeated: string[] = [];
  for (const name of new Set([...input.keys(), ...named.map(([name]) => name)])) {
    const own = named.filter(([each]) => each === name).map(([, field]) => field);
    const types = (own.length > 0 ? own : forOthers).flatMap((field) => typesOf(field, {}).map(({ type }) => type));
    const values = [input.get(name) ?? []].flat();
    if (types.includes("array") || types.includes("tuple")) input.set(name, values);
    // `z.preprocess` begins with a transform. Like `z.unknown()`, it gets what was sent.
    else if (values.length > 1 && types.some((type) => !["unknown", "any", "transform", "never"].includes(type))) {
      const [value, ...others] = distinct(values);
      input.set(name, value);
      if (others.length > 0) repeated.push(name);
    }
  }
  return { input: Object.fromEntries(input), repeated };
}

function nameMistake(issue: z.core.$ZodRawIssue): (typeof MISTAKES)[number] {
  if (issue.input === undefined || issue.input === "") return "required";
  if (issue.code !== "too_small" && issue.code !== "too_big") return "invalid";
  if (issue.origin === "string") return issue.code === "too_small" ? "tooShort" : "tooLong";
  if (issue.origin === "array") return issue.code === "too_small" ? "tooFew" : "tooMany";
  if (issue.origin === "file" && issue.code === "too_big") return "fileTooLarge";
  if (issue.origin !== "number" || !issue.inclusive) return "invalid";
  return issue.code === "too_small" ? "tooSmall" : "tooLarge";
}

/** The first mistake in each field. One in the form as a whole stands under the empty name. */
function findMistakes(schema: z.ZodType, fields: unknown): Record<string, Mistake> {
  const issues = schema.safeParse(fields, { error: nameMistake }).error?.issues ?? [];
  return Object.fromEntries(
    issues.toReversed().map((issue) => {
      const limit = issue.code === "too_small" ? issue.minimum : issue.code === "too_big" ? issue.maximum : 0;
      return [String(issue.path[0] ?? ""), { text: issue.message.slice(0, 200), limit: Number(limit) }];
    }),
  );
}
