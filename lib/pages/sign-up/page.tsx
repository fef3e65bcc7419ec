import type { PageProps } from "@/lib/auth";
import { getT, loadSignUp, NarrowPage, SignUpForm, titled } from "@/lib/ui";

export const generateMetadata = titled("signUp.title");

export default async function SignUpPage(props: PageProps) {
  const t = await getT();
  const { query, intro, signIn } = await loadSignUp(props);

  return (
    <NarrowPage title={t("signUp.title")} intro={intro} footer={signIn}>
      <SignUpForm query={query} />
    </NarrowPage>
  );
}
