import { redirect } from "next/navigation";
import { getSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, type Query, readQuery } from "@/lib/http/page-visit";
import { signInReturnTo, withReturnTo } from "@/lib/http/urls";
import { config } from "@/lib/platform/config/config";
import { featureMethods } from "@/lib/platform/features";
import { providerName, providers } from "@/lib/providers/registry";
import { findAttempt } from "@/lib/sign-in/attempt-store";
import { destinationOf } from "@/lib/sign-in/destination";
import { checkReset } from "@/lib/sign-in/password-reset";
import { checkInvitedSignUp } from "@/lib/sign-in/start-sign-up";
import { findWaitingLink } from "@/lib/sign-in/waiting-link";
import { Anchor } from "@/lib/ui/anchor";
import { Button, ButtonLink } from "@/lib/ui/button";
import { Divider } from "@/lib/ui/divider";
import { Checkbox, EmailField, PasswordField } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { MethodButtons } from "@/lib/ui/method-buttons";
import { findLinks } from "@/lib/ui/navigation";
import { Notice } from "@/lib/ui/notice";
import { PasskeyButton } from "@/lib/ui/passkey-button";
import { ProviderButtons } from "@/lib/ui/provider-buttons";
import { getT } from "@/lib/ui/texts";
import { maySomeoneJoin } from "@/lib/users/invitations/join";

/** What the sign-in page says around its form. It sends on a visitor who is signed in, unless there is an error to show. */
export async function loadSignIn(props: PageProps) {
  const t = await getT();
  const query = await readQuery(props);
  const returnTo = signInReturnTo(query.returnTo);
  const signedIn = await getSignedIn();
  const visit = await pageVisit();
  if (signedIn && !query.error) redirect(await destinationOf(visit, returnTo));

  const methods = await featureMethods();
  const link = await findWaitingLink(visit, returnTo);
  const isInvited = returnTo.split("?")[0] === lanyardPath("/invitations");
  const intro = link
    ? t("signIn.toLink", { provider: providerName(link.provider), account: link.label })
    : isInvited && t("invitations.signInLead");
  const mayJoin = !link && (config().openRegistration || isInvited);
  const signUp = mayJoin && (methods.length > 0 ? await maySomeoneJoin() : (await checkInvitedSignUp()).ok) && (
    <p>
      {t("signIn.newHere")} <Anchor href={withReturnTo(lanyardPath("/sign-up"), returnTo)}>{t("signIn.signUp")}</Anchor>
    </p>
  );
  return { query, user: signedIn?.user, intro, signUp };
}

/** Every way to sign in that is turned on. */
export async function SignInForm({ query }: { query: Query }) {
  const t = await getT();
  const returnTo = signInReturnTo(query.returnTo);
  const visit = await pageVisit();
  const earlier = await findAttempt(visit, query.attempt);
  const offered = providers().filter((provider) => !provider.connectOnly);
  const methods = await featureMethods();
  const takesEmail = config().passwords || methods.length > 0;

  return (
    <>
      {/* One form, so that the checkbox counts for every method. */}
      <Form action={lanyardPath("/sign-in/start")} fields={{ returnTo }}>
        {/* Enter in a field presses a form's first button, which must not be a provider's. */}
        {takesEmail && offered.length > 0 && <input type="submit" tabIndex={-1} aria-hidden className="ly:sr-only" />}
        <div className="ly:flex ly:flex-col ly:gap-2.5 ly:empty:hidden">
          <ProviderButtons providers={offered} lastUsed={visit.cookie("last-provider")} />
        </div>
        {takesEmail && offered.length > 0 && <Divider />}
        {takesEmail && (
          <EmailField
            label={t("fields.email")}
            defaultValue={earlier?.entered?.email}
            autoComplete={config().passkeys ? "username webauthn" : "username"}
            required
          />
        )}
        {config().passwords && <PasswordField />}
        <div className="ly:flex ly:flex-wrap ly:items-center ly:justify-between ly:gap-2 ly:text-sm">
          <Checkbox label={t("signIn.remember")} name="remember" defaultChecked={earlier?.persistent} />
          {checkReset().ok && (
            <Anchor href={withReturnTo(lanyardPath("/forgot-password"), returnTo)}>{t("signIn.forgot")}</Anchor>
          )}
        </div>
        <div className="ly:flex ly:flex-col ly:gap-2.5 ly:empty:hidden">
          {config().passwords && <Button wide>{t("signIn.submit")}</Button>}
          <MethodButtons methods={methods} variant={config().passwords ? "secondary" : "primary"} />
          <PasskeyButton autofill={takesEmail} />
        </div>
      </Form>
      {(await findLinks("signIn", undefined)).map(({ href, label }) => (
        <ButtonLink key={href} href={withReturnTo(href, returnTo)} variant="secondary" wide>
          {label}
        </ButtonLink>
      ))}
      {offered.length === 0 && methods.length === 0 && <Notice tone="neutral">{t("signIn.noProvider")}</Notice>}
    </>
  );
}
