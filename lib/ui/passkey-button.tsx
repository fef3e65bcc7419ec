import { useT } from "#texts";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { config } from "@/lib/platform/config/config";
import type { ButtonLook } from "./button";
import { PasskeyPrompt } from "./passkey-prompt";

type Props = ButtonLook & {
  /** The route that gives the options. For a known user, they name that user's passkeys. */
  optionsFrom?: string;
  label?: string;
  /** Also offers passkeys in the autofill of a field whose `autoComplete` ends in `webauthn`. */
  autofill?: boolean;
  /** With `submit`, the Enter key in the form's fields presses this button too. */
  type?: "button" | "submit";
};

/** Goes inside a form, and submits it with the passkey's response in the field `passkey`. */
export function PasskeyButton({ optionsFrom = lanyardPath("/sign-in/passkey-options"), label, ...look }: Props) {
  const t = useT();
  if (!config().passkeys) return null;
  const texts = {
    label: label ?? t("passkeys.use"),
    failed: t("passkeys.failed"),
    duplicate: t("errors.passkey_exists"),
  };
  return <PasskeyPrompt optionsFrom={optionsFrom} texts={texts} {...look} />;
}
