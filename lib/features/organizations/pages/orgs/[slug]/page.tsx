import { type PageProps, readQuery, requireMember } from "@/lib/auth";
import { StoppedGrants } from "@/lib/features/organizations/grants/grants-card";
import { OWNER } from "@/lib/features/organizations/options";
import { OrganizationPage } from "@/lib/features/organizations/organization-page";
import { DeleteCard, HandOverCard, MembershipCard, RenameCard } from "@/lib/features/organizations/overview-cards";
import { Outcome } from "@/lib/ui/outcome";
import { titled } from "@/lib/ui/texts";

export const generateMetadata = titled("organizations.overview");

export default async function OverviewPage(props: PageProps<{ slug: string }>) {
  const member = await requireMember((await props.params).slug);
  return (
    <OrganizationPage member={member} tab="">
      <Outcome query={await readQuery(props)} />
      <StoppedGrants member={member} />
      <MembershipCard member={member} />
      {member.can("organization:rename") && <RenameCard member={member} />}
      {member.role === OWNER && <HandOverCard member={member} />}
      {member.can("organization:delete") && <DeleteCard member={member} />}
    </OrganizationPage>
  );
}
