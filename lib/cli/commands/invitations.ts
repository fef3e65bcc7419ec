import { Command } from "commander";
import { orThrow } from "@/lib/cli/shared";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { absoluteUrl } from "@/lib/http/urls";
import { parseEmailAddress } from "@/lib/mail/address";
import { canMail } from "@/lib/mail/send";
import { t } from "@/lib/texts";
import { listInvitations } from "@/lib/users/invitations/find";
import { invite, withdrawInvitation } from "@/lib/users/invitations/invite";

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
      orThrow(await invite({ email, role }, { actor: "cli" }));
      console.log(canMail() ? t("notices.invited") : `${t("notices.invited")} ${noMail}`);
    }),

  new Command("invitations").description("list up to 10,000 open invitations").action(list),

  new Command("withdraw-invitation")
    .description("withdraw the invitation of an email address")
    .argument("<address>")
    .action(async (typed: string) => {
      orThrow(await withdrawInvitation({ email: parseEmailAddress(typed) ?? typed }, { actor: "cli" }));
      console.log(t("notices.invitation_withdrawn"));
    }),
];
