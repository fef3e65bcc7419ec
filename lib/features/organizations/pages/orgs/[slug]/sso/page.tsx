import { type PageProps, readQuery, requireMember } from "@/lib/auth";
import { OrganizationPage } from "@/lib/features/organizations/organization-page";
import { checkSsoOffered } from "@/lib/features/organizations/sso/change";
import { findConnection } from "@/lib/features/organizations/sso/connection";
import { ConnectionCards } from "@/lib/features/organizations/sso/connection-cards";
import { DomainsCard } from "@/lib/features/organizations/sso/domains-card";
import { GroupsCard } from "@/lib/features/organizations/sso/groups-card";
import { RulesCard } from "@/lib/features/organizations/sso/rules-card";
import { MendingNotice } from "@/lib/features/organizations/sso/standing-notes";
import { UpgradeNotice } from "@/lib/features/organizations/upgrade-notice";
import { Outcome } from "@/lib/ui/outcome";
import { titled } from "@/lib/ui/texts";

export const generateMetadata = titled("sso.tab");

export default async function SsoPage(props: PageProps & { params: Promise<{ slug: string }> }) {
  const member = await requireMember((await props.params).slug, "sso:manage");
  const { organization } = member;
  const connection = await findConnection({ organizationId: organization.id });
  const isOffered = (await checkSsoOffered(organization.id)).ok;
  return (
    <OrganizationPage member={member} tab="/sso">
      <Outcome query={await readQuery(props)} />
      <MendingNotice member={member} connection={connection} />
      {!isOffered && <UpgradeNotice organization={organization} reason="sso" />}
      <DomainsCard organization={organization} mayAdd={isOffered} />
      {isOffered && <ConnectionCards organization={organization} connection={connection} />}
      {connection && <GroupsCard member={member} connectionId={connection.id} />}
      <RulesCard organization={organization} />
    </OrganizationPage>
  );
}
