import { lanyardPath } from "@/lib/http/lanyard-path";
import { absoluteUrl, withQuery } from "@/lib/http/urls";
import { canMail } from "@/lib/mail/send";
import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { Badge } from "@/lib/ui/badge";
import { Button } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { EmailField, Select } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Pager } from "@/lib/ui/pager";
import { Row, Rows } from "@/lib/ui/rows";
import { getT } from "@/lib/ui/texts";
import { Time } from "@/lib/ui/time";
import { WithdrawButton } from "@/lib/ui/withdraw-button";
import { listInvitations } from "@/lib/users/invitations/find";
import { invitationTarget } from "./invitation-target";
import { type Membership, organizationUrl } from "./membership";
import { organizationOptions } from "./options";
import { countSeats, limitsOf } from "./plans";
import { RoleOptions } from "./role-options";
import { listRoles, mayGive, roleName } from "./roles";
import { UpgradeNotice } from "./upgrade-notice";

export async function InvitationsCard({ member, after }: { member: Membership; after?: string }) {
  if (!member.can("members:manage")) return null;
  const t = await getT();
  const page = organizationUrl(member.organization.slug, "/members");
  const { invitations, next } = await listInvitations({ to: invitationTarget(member.organization), after, limit: 20 });
  const { joinClosedSite } = organizationOptions();
  const limits = await limitsOf(member.organization);
  const taken = await countSeats(db(), member.organization.id);
  const seats = taken.members + taken.invitations;
  const lack = seats >= limits.members ? "members" : taken.invitations >= limits.invitations && "invitations";
  const hints = [
    canMail()
      ? t("organizations.inviteHint")
      : t("invitations.inviteHintNoMail", { url: absoluteUrl(lanyardPath("/invitations")) }),
    !config().openRegistration && !joinClosedSite && t("organizations.closedSite"),
    limits.members < Infinity && t("organizations.seats", { seats, most: limits.members }),
  ];

  return (
    <Card title={t("invitations.title")} intro={hints.filter(Boolean).join(" ")}>
      {lack && <UpgradeNotice organization={member.organization} reason={lack} />}
      <Form action={`${page}/invite`} inline>
        <EmailField label={t("fields.email")} autoComplete="off" required />
        <Select label={t("organizations.role")} name="role" defaultValue={listRoles().at(-1)}>
          <RoleOptions own={member.role} />
        </Select>
        <Button>{t("invitations.submit")}</Button>
      </Form>
      <Rows>
        {invitations.map(({ id, email, role, expiresAt, isVoid, mailError }) => (
          <Row
            key={id}
            title={
              <span className="ly:wrap-anywhere">
                {email} <Badge>{roleName(role ?? "", t)}</Badge>{" "}
                {isVoid && <Badge tone="warn">{t("invitations.void")}</Badge>}{" "}
                {mailError && <Badge tone="danger">{t("invitations.undelivered")}</Badge>}
              </span>
            }
            detail={t.rich("invitations.ends", { time: () => <Time value={expiresAt} /> })}
          >
            {mayGive(member.role, role ?? "") && <WithdrawButton action={`${page}/withdraw`} id={id} email={email} />}
          </Row>
        ))}
      </Rows>
      <Pager
        label={t("invitations.open")}
        first={Boolean(after) && { href: page, text: t("userList.first") }}
        next={
          next !== undefined && {
            href: withQuery(page, { invitedAfter: next }),
            text: t("organizations.moreInvitations"),
          }
        }
      />
    </Card>
  );
}
