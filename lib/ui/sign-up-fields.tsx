import { useT } from "#texts";
import {
  type Answers,
  answersIn,
  MAX_ANSWER_LENGTH,
  parseAnswers,
  signUpFields,
  signUpValuesOf,
} from "@/lib/users/sign-up-fields";
import { Fact } from "./facts";
import { Checkbox, Field, Select } from "./field";
import { findFormState } from "./form-state";
import { getT } from "./texts";

/** The owner's fields, for a form that creates a user. After a refusal, each wrong one says what is wrong with it. */
export async function SignUpFields({ answers = {} }: { answers?: Partial<Answers> }) {
  const t = await getT();
  const { returned } = await findFormState();
  const errors = returned && parseAnswers(answersIn(returned.values), t).errors;
  return signUpFields().map((field) => {
    const answer = answers[field.input];
    const props = { name: field.input, label: field.label, required: field.required, error: errors?.[field.name] };
    return (
      <div key={field.name}>
        {field.type === "text" && (
          <Field {...props} hint={field.hint} defaultValue={answer} maxLength={MAX_ANSWER_LENGTH} />
        )}
        {field.type === "choice" && (
          <Select {...props} defaultValue={answer}>
            <option value="">{t("signUpFields.choose")}</option>
            {Object.entries(field.options).map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </Select>
        )}
        {field.type === "checkbox" && <Checkbox {...props} defaultChecked={Boolean(answer)} />}
      </div>
    );
  });
}

/** A user's answers, for a `<Facts>` list. One whose field has been removed stands under its name. */
export function SignUpFacts({ user }: { user: { signUpFields: unknown } }) {
  const t = useT();
  return Object.entries(signUpValuesOf(user)).map(([name, value]) => {
    const field = signUpFields().find((field) => field.name === name);
    const options = field?.type === "choice" ? field.options : {};
    return (
      <Fact key={name} label={field?.label ?? name}>
        {typeof value === "boolean" ? t(value ? "signUpFields.yes" : "signUpFields.no") : (options[value] ?? value)}
      </Fact>
    );
  });
}
