import { useT } from "#texts";
import { QUESTION_FIELD } from "@/lib/http/form-fields";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { AskFirst } from "@/lib/ui/ask-first";
import { Button, ButtonLink } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { EmailField, Field } from "@/lib/ui/field";
import { Form, PostButton } from "@/lib/ui/form";
import { type Membership, organizationUrl } from "./membership";
import { OWNER, organizationOptions } from "./options";
import { listRoles, roleName } from "./roles";

type Props = { member: Membership };

/** Where a member goes from the organization's first page. */
export function WelcomeCard({ member }: Props) {
  const t = useT();
  const { organization } = member;
  const { home, tabs } = organizationOptions();
  const tab = tabs.find(({ permission }) => !permission || member.can(permission));
  const start = home?.(organization) ?? (tab ? organizationUrl(organization.slug, tab.path) : "/");
  return (
    <Card title={t("organizations.welcome", { name: organization.name })}>
      <div className="ly:flex ly:flex-wrap ly:gap-3">
        <ButtonLink href={start}>{t("organizations.start", { app: t("common.appName") })}</ButtonLink>
        {member.can("members:read") && (
          <ButtonLink href={organizationUrl(organization.slug, "/members")} variant="secondary">
            {t("organizations.colleagues")}
          </ButtonLink>
        )}
        <ButtonLink href={lanyardPath("/profile")} variant="secondary">
          {t("organizations.checkProfile")}
        </ButtonLink>
      </div>
    </Card>
  );
}

export function MembershipCard({ member }: Props) {
  const t = useT();
  const { slug, name } = member.organization;
  const ask = { question: t("organizations.leaveAsk", { name }), detail: t("organizations.leaveDetail") };
  return (
    <Card title={t("organizations.membership")} intro={t("organizations.yourRole", { role: roleName(member.role, t) })}>
      <div className="ly:flex ly:flex-wrap ly:gap-3">
        {member.can("members:manage") && (
          <ButtonLink href={organizationUrl(slug, "/members")} variant="secondary">
            {t("organizations.inviteSomeone")}
          </ButtonLink>
        )}
        <PostButton action={organizationUrl(slug, "/leave")} ask={ask}>
          {t("organizations.leave")}
        </PostButton>
      </div>
    </Card>
  );
}

export function RenameCard({ member: { organization, can } }: Props) {
  const t = useT();
  if (!can("organization:rename")) return null;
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

export function HandOverCard({ member: { organization, role: own } }: Props) {
  const t = useT();
  if (own !== OWNER) return null;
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

export function DeleteCard({ member: { organization, can } }: Props) {
  const t = useT();
  if (!can("organization:delete")) return null;
  const { slug, name } = organization;
  const question = t("organizations.deleteAsk", { name });
  return (
    <Card title={t("organizations.deleteTitle")} intro={t("organizations.deleteLead")}>
      <Form action={organizationUrl(slug, "/delete")} fields={{ [QUESTION_FIELD]: question }} inline>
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
