import { type PageProps, readQuery, requireMember } from "@/lib/auth";
import { InvitationsCard } from "@/lib/features/organizations/invitations-card";
import { MembersCard } from "@/lib/features/organizations/members-card";
import { OrganizationPage } from "@/lib/features/organizations/organization-page";
import { Outcome } from "@/lib/ui/outcome";
import { titled } from "@/lib/ui/texts";

export const generateMetadata = titled("organizations.members");

export default async function MembersPage(props: PageProps<{ slug: string }>) {
  const member = await requireMember((await props.params).slug, "members:read");
  const query = await readQuery(props);
  return (
    <OrganizationPage member={member} tab="/members">
      <Outcome query={query} />
      {member.can("members:manage") && <InvitationsCard member={member} after={query.invitedAfter} />}
      <MembersCard member={member} after={query.after} find={query.find?.trim()} />
    </OrganizationPage>
  );
}
