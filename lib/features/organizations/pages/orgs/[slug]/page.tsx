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
  WelcomeCard,
} from "@/lib/ui";

export const generateMetadata = titled("organizations.overview");

export default async function OverviewPage(props: PageProps<{ slug: string }>) {
  const member = await requireMember((await props.params).slug);
  return (
    <OrganizationPage member={member} tab="">
      <Outcome query={await readQuery(props)} />
      <StoppedGrants member={member} />
      <WelcomeCard member={member} />
      <MembershipCard member={member} />
      <RenameCard member={member} />
      <HandOverCard member={member} />
      <DeleteCard member={member} />
    </OrganizationPage>
  );
}
