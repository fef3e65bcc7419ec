import { redirect } from "next/navigation";
import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { givenReturnTo } from "@/lib/http/urls";
import { describeSecondFactor, offeredKey } from "@/lib/sign-in/second-factor/authenticator-app";
import { Anchor } from "@/lib/ui/anchor";
import { AuthenticatorKey } from "@/lib/ui/authenticator-key";
import { Button } from "@/lib/ui/button";
import { CodeField } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("authenticator.setUp");

export default async function AuthenticatorPage(props: PageProps) {
  const t = await getT();
  const { user } = await requireSignedIn({ recent: true });
  const query = await readQuery(props);
  const returnTo = givenReturnTo(query.returnTo);
  if ((await describeSecondFactor(user.id))?.hasApp) redirect(returnTo ?? lanyardPath("/security#second-factor"));
  const key = offeredKey(user, await pageVisit());

  return (
    <NarrowPage
      framed
      title={t("authenticator.setUp")}
      intro={t("authenticator.scan")}
      footer={<Anchor href={lanyardPath("/security")}>{t("authenticator.back")}</Anchor>}
    >
      <Outcome query={query} />
      <AuthenticatorKey {...key} />
      <Form action={lanyardPath("/security/authenticator/turn-on")} fields={{ returnTo }}>
        <CodeField label={t("authenticator.code")} autoFocus={false} />
        <Button wide>{t("authenticator.turnOn")}</Button>
      </Form>
    </NarrowPage>
  );
}
