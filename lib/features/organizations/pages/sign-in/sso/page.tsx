import { type PageProps, readQuery, requireFeature } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { signInReturnTo, withReturnTo } from "@/lib/http/urls";
import { Anchor } from "@/lib/ui/anchor";
import { Button } from "@/lib/ui/button";
import { Checkbox, EmailField } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("sso.signIn.title");

export default async function SsoSignInPage(props: PageProps) {
  requireFeature("organizations");
  const t = await getT();
  const query = await readQuery(props);
  const returnTo = signInReturnTo(query.returnTo);
  return (
    <NarrowPage
      title={t("sso.signIn.title")}
      intro={t("sso.signIn.intro")}
      footer={<Anchor href={withReturnTo(lanyardPath("/sign-in"), returnTo)}>{t("sso.signIn.otherWay")}</Anchor>}
    >
      <Outcome query={query} />
      <Form action={lanyardPath("/sign-in/sso/start")} fields={{ returnTo }}>
        <EmailField label={t("sso.signIn.email")} autoComplete="username" required autoFocus />
        <Checkbox label={t("signIn.remember")} name="remember" />
        <Button wide>{t("signIn.continue")}</Button>
      </Form>
    </NarrowPage>
  );
}
