import { type PageProps, readQuery, requireMember } from "@/auth";
import { Outcome } from "@/components/outcome";
import { titled } from "@/components/texts";
import { OrganizationPage } from "@/features/organizations/organization-page";
import { findConnection } from "@/features/organizations/sso/connection";
import { ConnectionCards } from "@/features/organizations/sso/connection-cards";
import { DomainsCard } from "@/features/organizations/sso/domains-card";
import { GroupsCard } from "@/features/organizations/sso/groups-card";
import { RulesCard } from "@/features/organizations/sso/rules-card";
import { MendingNotice } from "@/features/organizations/sso/standing-notes";

export const generateMetadata = titled("sso.tab");

export default async function SsoPage(props: PageProps & { params: Promise<{ slug: string }> }) {
  const member = await requireMember((await props.params).slug, "sso:manage");
  const { organization } = member;
  const connection = await findConnection({ organizationId: organization.id });
  return (
    <OrganizationPage member={member} tab="/sso">
      <Outcome query={await readQuery(props)} />
      <MendingNotice member={member} connection={connection} />
      <DomainsCard organization={organization} />
      <ConnectionCards organization={organization} connection={connection} />
      {connection && <GroupsCard member={member} connectionId={connection.id} />}
      <RulesCard organization={organization} />
    </OrganizationPage>
  );
}
