import { useT } from "#texts";
import { Anchor } from "@/lib/ui/anchor";
import { Notice } from "@/lib/ui/notice";
import { type Organization, organizationOptions, type UpgradeReason } from "./options";

/** Says what the plan lacks, in the words of the option `upgrade` and with its link. */
export function UpgradeNotice({ organization, reason }: { organization: Organization; reason: UpgradeReason }) {
  const t = useT();
  const upgrade = organizationOptions().upgrade?.({ organization, reason, t });
  const errors = { members: "too_many_members", invitations: "too_many_invitations" } as const;
  const error = reason === "members" || reason === "invitations" ? errors[reason] : "not_in_plan";
  return (
    <Notice tone="warn">
      <p>{upgrade?.text ?? t(`errors.${error}`)}</p>
      {upgrade && (
        <Anchor href={upgrade.href} className="ly:font-medium ly:underline">
          {upgrade.label ?? t("organizations.upgrade")}
        </Anchor>
      )}
    </Notice>
  );
}
