import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { absoluteUrl, withQuery } from "@/lib/http/urls";
import { canMail } from "@/lib/mail/send";
import { db } from "@/lib/platform/db/client";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { AdminPage, UserLink } from "@/lib/ui/admin-page";
import { Badge } from "@/lib/ui/badge";
import { Button } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { EmailField, Field } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { Pager } from "@/lib/ui/pager";
import { Row, Rows } from "@/lib/ui/rows";
import { getT, titled } from "@/lib/ui/texts";
import { Time } from "@/lib/ui/time";
import { WithdrawButton } from "@/lib/ui/withdraw-button";
import { listInvitations } from "@/lib/users/invitations/find";
import { knownRoles } from "@/lib/users/known-roles";

export const generateMetadata = titled("invitations.title");

export default async function AdminInvitationsPage(props: PageProps) {
  await requireSignedIn({ role: ADMIN });
  const t = await getT();
  const query = await readQuery(props);
  const { invitations, next } = await listInvitations({ after: query.after });
  const users = await db().user.findMany({ where: { email: { in: invitations.map(({ email }) => email) } } });
  function signedUp(email: string) {
    const user = users.find((each) => each.email === email);
    return user && <p>{t.rich("invitations.signedUp", { user: () => <UserLink id={user.id} name={user.name} /> })}</p>;
  }
  const url = absoluteUrl(lanyardPath("/invitations"));

  return (
    <AdminPage section="invitations">
      <Outcome query={query} />
      <Card
        title={t("invitations.invite")}
        intro={canMail() ? t("invitations.inviteHint") : t("invitations.inviteHintNoMail", { url })}
      >
        <Form action={lanyardPath("/admin/invitations/invite")} inline>
          <EmailField label={t("fields.email")} autoComplete="off" required />
          <Field label={t("invitations.role")} name="role" list="roles" autoComplete="off" />
          <datalist id="roles">
            {knownRoles().map((role) => (
              <option key={role} value={role} />
            ))}
          </datalist>
          <Button>{t("invitations.submit")}</Button>
        </Form>
      </Card>
      <Card title={t("invitations.open")}>
        {invitations.length === 0 && <p className="ly:text-sm ly:text-muted-foreground">{t("invitations.nobody")}</p>}
        <Rows>
          {invitations.map(({ id, email, role, sender, expiresAt, isVoid, mailError }) => (
            <Row
              key={id}
              title={
                <>
                  {email} {role && <Badge>{role}</Badge>} {isVoid && <Badge tone="warn">{t("invitations.void")}</Badge>}{" "}
                  {mailError && <Badge tone="danger">{t("invitations.undelivered")}</Badge>}
                </>
              }
              detail={
                <>
                  <p>
                    {sender
                      ? t("invitations.from", { sender: sender.name ?? t("user.nameless") })
                      : t("invitations.byCommand")}
                  </p>
                  <p>{t.rich("invitations.ends", { time: () => <Time value={expiresAt} /> })}</p>
                  {signedUp(email)}
                  {mailError && <p className="ly:wrap-anywhere">{mailError}</p>}
                </>
              }
            >
              <WithdrawButton action={lanyardPath("/admin/invitations/withdraw")} id={id} email={email} />
            </Row>
          ))}
        </Rows>
        <Pager
          first={Boolean(query.after) && { href: lanyardPath("/admin/invitations"), text: t("userList.first") }}
          next={
            next !== undefined && {
              href: withQuery(lanyardPath("/admin/invitations"), { after: next }),
              text: t("userList.next"),
            }
          }
        />
      </Card>
    </AdminPage>
  );
}
