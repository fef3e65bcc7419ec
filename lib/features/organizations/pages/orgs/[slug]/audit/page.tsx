import { type PageProps, readQuery, requireMember } from "@/lib/auth";
import { AuditTable } from "@/lib/features/organizations/audit-table";
import { organizationUrl } from "@/lib/features/organizations/membership";
import { OrganizationPage } from "@/lib/features/organizations/organization-page";
import { offersOf } from "@/lib/features/organizations/plans";
import { UpgradeNotice } from "@/lib/features/organizations/upgrade-notice";
import { Card } from "@/lib/ui/card";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("organizations.audit");

export default async function OrganizationAuditPage(props: PageProps<{ slug: string }>) {
  const member = await requireMember((await props.params).slug, "audit:read");
  const { organization } = member;
  const { before } = await readQuery(props);
  return (
    <OrganizationPage member={member} tab="/audit">
      <Card title={(await getT())("organizations.audit")}>
        {(await offersOf(organization)).audit ? (
          <AuditTable organization={organization} page={organizationUrl(organization.slug, "/audit")} before={before} />
        ) : (
          <UpgradeNotice organization={organization} reason="audit" />
        )}
      </Card>
    </OrganizationPage>
  );
}
