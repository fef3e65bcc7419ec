import { type PageProps, readQuery, requireMember } from "@/lib/auth";
import { RequestsCard } from "@/lib/features/organizations/directory/requests-card";
import { TokensCard } from "@/lib/features/organizations/directory/tokens-card";
import { OrganizationPage } from "@/lib/features/organizations/organization-page";
import { Outcome } from "@/lib/ui/outcome";
import { titled } from "@/lib/ui/texts";

export const generateMetadata = titled("directory.tab");

export default async function DirectoryPage(props: PageProps<{ slug: string }>) {
  const member = await requireMember((await props.params).slug, "sso:manage");
  return (
    <OrganizationPage member={member} tab="/directory">
      <Outcome query={await readQuery(props)} />
      <TokensCard member={member} />
      <RequestsCard organization={member.organization} />
    </OrganizationPage>
  );
}
