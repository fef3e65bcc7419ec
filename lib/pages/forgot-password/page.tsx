import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { signInReturnTo, withReturnTo } from "@/lib/http/urls";
import { findAttempt } from "@/lib/sign-in/attempt-store";
import { checkReset } from "@/lib/sign-in/password-reset";
import { Anchor } from "@/lib/ui/anchor";
import { Button } from "@/lib/ui/button";
import { EmailField } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Notice } from "@/lib/ui/notice";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("forgotPassword.title");

export default async function ForgotPasswordPage(props: PageProps) {
  const t = await getT();
  const query = await readQuery(props);
  const visit = await pageVisit();
  const earlier = await findAttempt(visit, query.attempt);
  const offered = checkReset();

  return (
    <NarrowPage
      title={t("forgotPassword.title")}
      intro={offered.ok && t("forgotPassword.lead")}
      footer={<Anchor href={withReturnTo(lanyardPath("/sign-in"), query.returnTo)}>{t("forgotPassword.back")}</Anchor>}
    >
      {offered.ok && query.error === "expired" ? (
        <Notice tone="danger">{t("forgotPassword.expired")}</Notice>
      ) : (
        <Outcome query={offered.ok ? query : { error: offered.error }} />
      )}
      {offered.ok && (
        <Form action={lanyardPath("/forgot-password/submit")} fields={{ returnTo: signInReturnTo(query.returnTo) }}>
          <EmailField
            label={t("forgotPassword.email")}
            autoComplete="username"
            defaultValue={earlier?.entered?.email}
            required
          />
          <Button wide>{t("forgotPassword.submit")}</Button>
        </Form>
      )}
    </NarrowPage>
  );
}
