import { type PageProps, readQuery, requireFeature, requireMember } from "@/lib/auth";
import { KeyCards } from "@/lib/features/api-keys/key-cards";
import { OrganizationPage } from "@/lib/features/organizations/organization-page";
import { checkOffered, organizationUrl } from "@/lib/features/organizations/public";
import { UpgradeNotice } from "@/lib/features/organizations/upgrade-notice";
import { Outcome } from "@/lib/ui/outcome";
import { titled } from "@/lib/ui/texts";

export const generateMetadata = titled("apiKeys.title");

export default async function OrganizationKeysPage(props: PageProps<{ slug: string }>) {
  requireFeature("apiKeys");
  const member = await requireMember((await props.params).slug, "keys:manage");
  const { id, slug } = member.organization;
  const inPlan = await checkOffered(member.organization, "apiKeys");
  return (
    <OrganizationPage member={member} tab="/api-keys">
      <Outcome query={await readQuery(props)} />
      <KeyCards
        page={organizationUrl(slug, "/api-keys")}
        whose={{ organizationId: id }}
        sessionId={member.signedIn.id}
        insteadOfForm={!inPlan.ok && <UpgradeNotice organization={member.organization} reason="apiKeys" />}
      />
    </OrganizationPage>
  );
}
