import { useT } from "#texts";
import { MIN_PASSWORD_LENGTH } from "@/lib/sign-in/passwords/new-password";
import { Field } from "./field";

/** It has no `maxLength`, which would cut a pasted password without a word. */
export function NewPasswordField(props: { label: string; autoFocus?: boolean }) {
  const t = useT();
  return (
    <Field
      name="password"
      type="password"
      autoComplete="new-password"
      hint={t("newPassword.hint", { min: String(MIN_PASSWORD_LENGTH) })}
      required
      {...props}
    />
  );
}

/** Tells a password manager which of its entries a form is about. */
export function SavedAs({ name }: { name?: string | null }) {
  return <input hidden readOnly autoComplete="username" value={name ?? ""} />;
}
