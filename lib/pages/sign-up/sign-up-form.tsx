import { cache } from "react";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, type Query, readQuery } from "@/lib/http/page-visit";
import { signInReturnTo, withReturnTo } from "@/lib/http/urls";
import { config } from "@/lib/platform/config/config";
import { featureMethods } from "@/lib/platform/features";
import { providers } from "@/lib/providers/registry";
import { findAttempt } from "@/lib/sign-in/attempt-store";
import { checkInvitedSignUp } from "@/lib/sign-in/start-sign-up";
import { Anchor } from "@/lib/ui/anchor";
import { Button } from "@/lib/ui/button";
import { Divider } from "@/lib/ui/divider";
import { EmailField, Field } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { MethodButtons } from "@/lib/ui/method-buttons";
import { NewPasswordField } from "@/lib/ui/new-password-field";
import { Outcome } from "@/lib/ui/outcome";
import { ProviderButtons } from "@/lib/ui/provider-buttons";
import { SignUpFields } from "@/lib/ui/sign-up-fields";
import { Terms } from "@/lib/ui/terms";
import { getT } from "@/lib/ui/texts";
import { maySomeoneJoin } from "@/lib/users/invitations/join";

const isOpenNow = cache(maySomeoneJoin);

/** What the sign-up page shows around its form. */
export async function loadSignUp(props: PageProps) {
  const t = await getT();
  const query = await readQuery(props);
  return {
    query,
    intro: !config().openRegistration && (await isOpenNow()) && t("invitations.signUpLead"),
    signIn: <Anchor href={withReturnTo(lanyardPath("/sign-in"), query.returnTo)}>{t("signUp.haveAccount")}</Anchor>,
  };
}

/** Every way to sign up, or the reason why there is none. */
export async function SignUpForm({ query }: { query: Query }) {
  const t = await getT();
  const returnTo = signInReturnTo(query.returnTo);
  const visit = await pageVisit();
  const earlier = await findAttempt(visit, query.attempt);

  const isOpen = await isOpenNow();
  const offered = isOpen ? providers().filter((provider) => !provider.connectOnly) : [];
  const methods = isOpen ? await featureMethods() : [];
  const byPassword = await checkInvitedSignUp();
  const hasForm = byPassword.ok || methods.length > 0;
  const hasNothing = !byPassword.ok && methods.length + offered.length === 0;

  return (
    <>
      <Outcome query={hasNothing ? { error: isOpen ? byPassword.error : "registration_closed" } : query} />
      {offered.length > 0 && (
        <Form action={lanyardPath("/sign-in/start")} fields={{ returnTo }}>
          <div className="ly:flex ly:flex-col ly:gap-2.5">
            <ProviderButtons providers={offered} />
          </div>
        </Form>
      )}
      {offered.length > 0 && hasForm && <Divider />}
      {hasForm && (
        <Form action={lanyardPath("/sign-up/submit")} fields={{ returnTo }}>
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
          <div className="ly:flex ly:flex-col ly:gap-2.5">
            {byPassword.ok && <Button wide>{t("signUp.submit")}</Button>}
            <MethodButtons methods={methods} variant={byPassword.ok ? "secondary" : "primary"} />
          </div>
        </Form>
      )}
    </>
  );
}
