import { type PageProps, readQuery, requireMember } from "@/lib/auth";
import { GrantsCard } from "@/lib/features/organizations/grants/grants-card";
import { OrganizationPage } from "@/lib/features/organizations/organization-page";
import { Outcome } from "@/lib/ui/outcome";
import { titled } from "@/lib/ui/texts";

export const generateMetadata = titled("sharedGrants.title");

export default async function GrantsPage(props: PageProps<{ slug: string }>) {
  const member = await requireMember((await props.params).slug, "grants:manage");
  return (
    <OrganizationPage member={member} tab="/grants">
      <Outcome query={await readQuery(props)} />
      <GrantsCard member={member} />
    </OrganizationPage>
  );
}
