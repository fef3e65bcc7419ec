import { type PageProps, readQuery, requireMember } from "@/lib/auth";
import {
  DeleteCard,
  HandOverCard,
  MembershipCard,
  OrganizationPage,
  Outcome,
  RenameCard,
  StoppedGrants,
  titled,
} from "@/lib/ui";

export const generateMetadata = titled("organizations.overview");

export default async function OverviewPage(props: PageProps<{ slug: string }>) {
  const member = await requireMember((await props.params).slug);
  return (
    <OrganizationPage member={member} tab="">
      <Outcome query={await readQuery(props)} />
      <StoppedGrants member={member} />
      <MembershipCard member={member} />
      {member.can("organization:rename") && <RenameCard member={member} />}
      {member.role === "owner" && <HandOverCard member={member} />}
      {member.can("organization:delete") && <DeleteCard member={member} />}
    </OrganizationPage>
  );
}
