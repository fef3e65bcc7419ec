import { getT, loadSignIn, NarrowPage, Outcome, SignInForm, StillSignedIn, titled } from "lanyard/ui";
import type { PageProps } from "@/auth";

export const generateMetadata = titled("signIn.title");

export default async function SignInPage(props: PageProps) {
  const t = await getT();
  const { query, user, intro, signUp } = await loadSignIn(props);
  if (user) return <StillSignedIn as={user.email ?? user.name} query={query} />;

  return (
    <NarrowPage title={t("signIn.title")} intro={intro} footer={signUp}>
      <Outcome query={query} />
      <SignInForm query={query} />
    </NarrowPage>
  );
}
