import { Button } from "@/components/button";
import { Divider } from "@/components/divider";
import { EmailField, Field } from "@/components/field";
import { Form } from "@/components/form";
import { MethodButtons } from "@/components/method-buttons";
import { NewPasswordField } from "@/components/new-password-field";
import { Outcome } from "@/components/outcome";
import { NarrowPage } from "@/components/page";
import { ProviderButtons } from "@/components/provider-buttons";
import { SignUpFields } from "@/components/sign-up-fields";
import { Terms } from "@/components/terms";
import { getT, titled } from "@/components/texts";
import { config } from "@/lanyard.config";
import { featureMethods } from "@/lib/features";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { safeReturnTo, withReturnTo } from "@/lib/http/urls";
import { maySomeoneJoin } from "@/lib/invitations/join";
import { providers } from "@/lib/providers/registry";
import { findAttempt } from "@/lib/sign-in/attempt-store";
import { checkInvitedSignUp } from "@/lib/sign-in/start-sign-up";

export const generateMetadata = titled("signUp.title");

export default async function SignUpPage(props: PageProps) {
  const t = await getT();
  const query = await readQuery(props);
  const returnTo = safeReturnTo(query.returnTo);
  const visit = await pageVisit();
  const earlier = await findAttempt(visit, query.attempt);

  const isOpen = await maySomeoneJoin();
  const offered = isOpen ? providers().filter((provider) => !provider.connectOnly) : [];
  const methods = isOpen ? await featureMethods() : [];
  const byPassword = await checkInvitedSignUp();
  const hasForm = byPassword.ok || methods.length > 0;
  const hasNothing = !byPassword.ok && methods.length + offered.length === 0;

  return (
    <NarrowPage
      title={t("signUp.title")}
      intro={isOpen && !config.openRegistration && t("invitations.signUpLead")}
      footer={<a href={withReturnTo("/sign-in", returnTo)}>{t("signUp.haveAccount")}</a>}
    >
      <Outcome query={hasNothing ? { error: isOpen ? byPassword.error : "registration_closed" } : query} />
      {offered.length > 0 && (
        <Form action="/sign-in/start" fields={{ returnTo }}>
          <div className="flex flex-col gap-2.5">
            <ProviderButtons providers={offered} />
          </div>
        </Form>
      )}
      {offered.length > 0 && hasForm && <Divider />}
      {hasForm && (
        <Form action="/sign-up/submit" fields={{ returnTo }}>
          <Field
            label={t("signUp.name")}
            name="name"
            autoComplete="name"
            defaultValue={earlier?.entered?.name}
            required
          />
          <EmailField
            label={t("signUp.email")}
            hint={t("signUp.lead")}
            autoComplete="username"
            defaultValue={earlier?.entered?.email}
            required
          />
          {byPassword.ok && <NewPasswordField label={t("signUp.password")} />}
          <SignUpFields answers={earlier?.answers} />
          <Terms />
          <div className="flex flex-col gap-2.5">
            {byPassword.ok && <Button wide>{t("signUp.submit")}</Button>}
            <MethodButtons methods={methods} variant={byPassword.ok ? "secondary" : "primary"} />
          </div>
        </Form>
      )}
    </NarrowPage>
  );
}
