import { useT } from "#texts";
import { PostButton } from "./form";

/** Takes an invitation back. */
export function WithdrawButton({ action, id, email }: { action: string; id: string; email: string }) {
  const t = useT();
  return (
    <PostButton
      action={action}
      fields={{ id }}
      ask={t("ask.withdraw", { email })}
      aria-label={t("invitations.withdrawFor", { email })}
      small
    >
      {t("invitations.withdraw")}
    </PostButton>
  );
}
