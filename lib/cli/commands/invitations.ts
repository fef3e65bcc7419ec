import { Command } from "commander";
import { lanyardPath } from "@/lib/http/lanyard-path";
import type { Result } from "@/lib/http/refusal";
import { absoluteUrl } from "@/lib/http/urls";
import { parseEmailAddress } from "@/lib/mail/address";
import { canMail } from "@/lib/mail/send";
import { t } from "@/lib/texts";
import { listInvitations } from "@/lib/users/invitations/find";
import { invite, withdrawInvitation } from "@/lib/users/invitations/invite";

function report(result: Result, done: string): void {
  if (!result.ok) throw new Error(t(`errors.${result.error}`, { until: result.until?.toISOString() ?? "" }));
  console.log(done);
}

async function list(): Promise<void> {
  const { invitations } = await listInvitations({ limit: 10_000 });
  if (invitations.length === 0) return console.log(t("invitations.nobody"));
  console.table(
    invitations.map(({ email, role, sender, expiresAt, isVoid }) => ({
      email,
      role,
      sender: sender ? (sender.email ?? sender.id) : "cli",
      expires: expiresAt.toISOString(),
      void: isVoid,
    })),
  );
}

/** They stand under `lanyard user`. */
export const invitationCommands = [
  new Command("invite")
    .description("invite a person to the site, also while registration is closed")
    .argument("<address>")
    .option("--role <role>", "the role that they get when they accept")
    .action(async (email: string, { role }: { role?: string }) => {
      const noMail = t("invitations.inviteHintNoMail", { url: absoluteUrl(lanyardPath("/invitations")) });
      const result = await invite({ email, role }, { actor: "cli" });
      report(result, canMail() ? t("notices.invited") : `${t("notices.invited")} ${noMail}`);
    }),

  new Command("invitations").description("list up to 10,000 open invitations").action(list),

  new Command("withdraw-invitation")
    .description("withdraw the invitation of an email address")
    .argument("<address>")
    .action(async (typed: string) => {
      const result = await withdrawInvitation({ email: parseEmailAddress(typed) ?? typed }, { actor: "cli" });
      report(result, t("notices.invitation_withdrawn"));
    }),
];
