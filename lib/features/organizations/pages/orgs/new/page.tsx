import { type PageProps, readQuery, requireFeature, requireSignedIn } from "@/lib/auth";
import { organizationsPerUser } from "@/lib/features/organizations/plans";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { givenReturnTo, withReturnTo } from "@/lib/http/urls";
import { Anchor } from "@/lib/ui/anchor";
import { Button } from "@/lib/ui/button";
import { Field } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Notice } from "@/lib/ui/notice";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";
import { findOpenInvitations } from "@/lib/users/invitations/find";

export const generateMetadata = titled("organizations.new");

export default async function NewOrganizationPage(props: PageProps) {
  requireFeature("organizations");
  const { user } = await requireSignedIn();
  const query = await readQuery(props);
  const returnTo = givenReturnTo(query.returnTo);
  const count = (await findOpenInvitations(user.email)).length;
  const t = await getT();
  return (
    <NarrowPage
      framed
      title={t("organizations.new")}
      intro={t("organizations.newLead", { most: organizationsPerUser() })}
      footer={<Anchor href={lanyardPath("/orgs")}>{t("organizations.all")}</Anchor>}
    >
      <Outcome query={query} />
      {count > 0 && (
        <Notice>
          <Anchor href={withReturnTo(lanyardPath("/invitations"), returnTo)}>
            {t("organizations.invitationsWaiting", { count })}
          </Anchor>
        </Notice>
      )}
      <Form action={lanyardPath("/orgs/new/submit")} fields={{ returnTo }}>
        <Field label={t("organizations.name")} name="name" autoComplete="organization" required autoFocus />
        <Field
          label={t("organizations.slug")}
          hint={t("organizations.slugHint")}
          name="slug"
          autoComplete="off"
          autoCapitalize="none"
          spellCheck={false}
          required
        />
        <Button wide>{t("organizations.create")}</Button>
      </Form>
    </NarrowPage>
  );
}
