import { redirect } from "next/navigation";
import { getSignedIn } from "@/auth";
import { Button, ButtonLink } from "@/components/button";
import { Divider } from "@/components/divider";
import { Checkbox, EmailField, PasswordField } from "@/components/field";
import { Form } from "@/components/form";
import { MethodButtons } from "@/components/method-buttons";
import { findLinks } from "@/components/navigation";
import { Notice } from "@/components/notice";
import { Outcome } from "@/components/outcome";
import { NarrowPage } from "@/components/page";
import { PasskeyButton } from "@/components/passkey-button";
import { ProviderButtons } from "@/components/provider-buttons";
import { getT, titled } from "@/components/texts";
import { config } from "@/lanyard.config";
import { featureMethods } from "@/lib/features";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { safeReturnTo, withReturnTo } from "@/lib/http/urls";
import { INVITATIONS_PAGE } from "@/lib/invitations/find";
import { maySomeoneJoin } from "@/lib/invitations/join";
import { providerName, providers } from "@/lib/providers/registry";
import { findAttempt } from "@/lib/sign-in/attempt-store";
import { checkReset } from "@/lib/sign-in/password-reset";
import { checkInvitedSignUp } from "@/lib/sign-in/start-sign-up";
import { findWaitingLink } from "@/lib/sign-in/waiting-link";
import { StillSignedIn } from "./still-signed-in";

export const generateMetadata = titled("signIn.title");

export default async function SignInPage(props: PageProps) {
  const t = await getT();
  const query = await readQuery(props);
  const returnTo = safeReturnTo(query.returnTo);
  const signedIn = await getSignedIn();
  if (signedIn && !query.error) redirect(returnTo);
  if (signedIn) return <StillSignedIn as={signedIn.user.email ?? signedIn.user.name} query={query} />;

  const visit = await pageVisit();
  const earlier = await findAttempt(visit, query.attempt);
  const offered = providers().filter((provider) => !provider.connectOnly);
  const methods = await featureMethods();
  const takesEmail = config.passwords || methods.length > 0;

  const link = await findWaitingLink(visit, returnTo);
  const isInvited = returnTo === INVITATIONS_PAGE;
  const intro = link
    ? t("signIn.toLink", { provider: providerName(link.provider), account: link.label })
    : isInvited && t("invitations.signInLead");
  const mayJoin = !link && (config.openRegistration || isInvited);
  const signUp = mayJoin && (methods.length > 0 ? await maySomeoneJoin() : (await checkInvitedSignUp()).ok) && (
    <p>
      {t("signIn.newHere")} <a href={withReturnTo("/sign-up", returnTo)}>{t("signIn.signUp")}</a>
    </p>
  );

  return (
    <NarrowPage title={t("signIn.title")} intro={intro} footer={signUp}>
      <Outcome query={query} />
      {/* One form, so that the checkbox counts for every method. */}
      <Form action="/sign-in/start" fields={{ returnTo }}>
        {/* Enter in a field presses a form's first button, which must not be a provider's. */}
        {takesEmail && offered.length > 0 && <input type="submit" tabIndex={-1} aria-hidden className="sr-only" />}
        <div className="flex flex-col gap-2.5 empty:hidden">
          <ProviderButtons providers={offered} lastUsed={visit.cookie("last-provider")} />
        </div>
        {takesEmail && offered.length > 0 && <Divider />}
        {takesEmail && (
          <EmailField
            label={t("fields.email")}
            defaultValue={earlier?.entered?.email}
            autoComplete={config.passkeys ? "username webauthn" : "username"}
            required
          />
        )}
        {config.passwords && <PasswordField />}
        <div className="flex flex-wrap items-center justify-between gap-2 text-sm">
          <Checkbox label={t("signIn.remember")} name="remember" defaultChecked={earlier?.persistent} />
          {checkReset().ok && <a href={withReturnTo("/forgot-password", returnTo)}>{t("signIn.forgot")}</a>}
        </div>
        <div className="flex flex-col gap-2.5 empty:hidden">
          {config.passwords && <Button wide>{t("signIn.submit")}</Button>}
          <MethodButtons methods={methods} variant={config.passwords ? "secondary" : "primary"} />
          <PasskeyButton autofill={takesEmail} />
        </div>
      </Form>
      {(await findLinks("signIn", undefined)).map(({ href, label }) => (
        <ButtonLink key={href} href={withReturnTo(href, returnTo)} variant="secondary" wide>
          {label}
        </ButtonLink>
      ))}
      {offered.length === 0 && methods.length === 0 && <Notice tone="neutral">{t("signIn.noProvider")}</Notice>}
    </NarrowPage>
  );
}
