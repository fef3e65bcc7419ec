import { type PageProps, readQuery, requireMember } from "@/lib/auth";
import { InvitationsCard, MembersCard, OrganizationPage, Outcome, titled } from "@/lib/ui";

export const generateMetadata = titled("organizations.members");

export default async function MembersPage(props: PageProps<{ slug: string }>) {
  const member = await requireMember((await props.params).slug, "members:read");
  const query = await readQuery(props);
  return (
    <OrganizationPage member={member} tab="/members">
      <Outcome query={query} />
      <InvitationsCard member={member} after={query.invitedAfter} />
      <MembersCard member={member} after={query.after} find={query.find?.trim()} />
    </OrganizationPage>
  );
}
