import type { ComponentProps } from "react";
import { useT } from "#texts";
import { Checkbox, type Labels, PasswordInput, Select, Textarea, TextInput } from "./field-controls";
import "./styles.css";

export { Checkbox, Select, Textarea };

type Props = Labels & ComponentProps<"input">;

/** In a `<Form>` that was refused, it keeps what was typed and shows its mistake. A password is never kept. */
export function Field(props: Props) {
  const t = useT();
  if (props.type !== "password") return <TextInput {...props} />;
  return <PasswordInput {...props} texts={{ show: t("fields.showPassword"), hide: t("fields.hidePassword") }} />;
}

/** Not type="email", with which some browsers refuse an international domain and others turn its ß into ss. */
export function EmailField(props: Omit<Props, "name">) {
  return <Field name="email" inputMode="email" autoCapitalize="none" autoCorrect="off" spellCheck={false} {...props} />;
}

/** For a mailed or an authenticator's code. It has no length limit, which would cut a code pasted with spaces. */
export function CodeField(props: Partial<Props>) {
  const t = useT();
  return (
    <Field
      label={t("fields.code")}
      name="code"
      inputMode="numeric"
      autoComplete="one-time-code"
      autoCapitalize="none"
      spellCheck={false}
      required
      autoFocus
      className="ly:text-center ly:font-mono ly:text-xl ly:tracking-widest"
      {...props}
    />
  );
}

/** For the password that the visitor already has. */
export function PasswordField(props: Partial<Props>) {
  const t = useT();
  return (
    <Field
      label={t("fields.password")}
      name="password"
      type="password"
      autoComplete="current-password"
      required
      {...props}
    />
  );
}
