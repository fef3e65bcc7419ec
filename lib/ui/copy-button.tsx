import { useT } from "#texts";
import type { ButtonLook } from "./button";
import { ClipboardButton } from "./clipboard-button";

/** Copies a code, a key or a token. It needs JavaScript, so show the text beside it. */
export function CopyButton({ label, ...props }: { text: string; label?: string } & ButtonLook) {
  const t = useT();
  const texts = { idle: label ?? t("fields.copy"), copied: t("fields.copied"), failed: t("fields.notCopied") };
  return <ClipboardButton {...props} texts={texts} />;
}
