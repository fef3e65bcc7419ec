import { useT } from "#texts";
import { AskFirst } from "@/lib/ui/ask-first";
import { Button, ButtonLink } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { EmailField, Field } from "@/lib/ui/field";
import { Form, PostButton } from "@/lib/ui/form";
import { type Membership, organizationUrl } from "./membership";
import { OWNER } from "./options";
import { listRoles, roleName } from "./roles";

type Props = { member: Membership };

export function MembershipCard({ member }: Props) {
  const t = useT();
  const { slug, name } = member.organization;
  const ask = { question: t("organizations.leaveAsk", { name }), detail: t("organizations.leaveDetail") };
  return (
    <Card title={t("organizations.membership")} intro={t("organizations.yourRole", { role: roleName(member.role, t) })}>
      <div className="ly:flex ly:flex-wrap ly:gap-3">
        {member.can("members:manage") && (
          <ButtonLink href={organizationUrl(slug, "/members")}>{t("organizations.inviteSomeone")}</ButtonLink>
        )}
        <PostButton action={organizationUrl(slug, "/leave")} ask={ask}>
          {t("organizations.leave")}
        </PostButton>
      </div>
    </Card>
  );
}

export function RenameCard({ member: { organization } }: Props) {
  const t = useT();
  const path = organizationUrl(organization.slug);
  return (
    <Card title={t("organizations.renameTitle")} intro={t("organizations.renameLead", { path })}>
      <Form action={`${path}/rename`} inline>
        <Field label={t("organizations.name")} name="name" defaultValue={organization.name} required />
        <Button variant="secondary">{t("organizations.rename")}</Button>
      </Form>
    </Card>
  );
}

export function HandOverCard({ member: { organization } }: Props) {
  const t = useT();
  const role = roleName(listRoles()[1] ?? OWNER, t);
  return (
    <Card title={t("organizations.handOverTitle")} intro={t("organizations.handOverLead", { role })}>
      <Form action={organizationUrl(organization.slug, "/hand-over")} inline>
        <EmailField label={t("organizations.newOwner")} autoComplete="off" required />
        <AskFirst variant="secondary" ask={t("organizations.handOverAsk", { name: organization.name })}>
          {t("organizations.handOver")}
        </AskFirst>
      </Form>
    </Card>
  );
}

export function DeleteCard({ member: { organization } }: Props) {
  const t = useT();
  const { slug } = organization;
  return (
    <Card title={t("organizations.deleteTitle")} intro={t("organizations.deleteLead")}>
      <Form action={organizationUrl(slug, "/delete")} inline>
        <Field
          label={t("organizations.typeSlug", { slug })}
          name="slug"
          autoComplete="off"
          autoCapitalize="none"
          required
        />
        <Button variant="danger">{t("organizations.delete")}</Button>
      </Form>
    </Card>
  );
}
