import { redirect } from "next/navigation";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { canMail } from "@/lib/mail/send";
import { hasFixedEmail, type Identity, MAX_NAME_LENGTH } from "@/lib/providers/oauth/identity";
import { providerName } from "@/lib/providers/registry";
import { findAttempt, goneUrl, pauseUrl } from "@/lib/sign-in/attempt-store";
import { pausedFields } from "@/lib/sign-in/paused-form";
import type { Translator } from "@/lib/texts";
import { Button } from "@/lib/ui/button";
import { EmailField, Field } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { SignUpFields } from "@/lib/ui/sign-up-fields";
import { Terms } from "@/lib/ui/terms";
import { getT, titled } from "@/lib/ui/texts";
import type { Profile } from "@/lib/users/create";
import { haveAccount } from "../have-account";

export const generateMetadata = titled("welcome.title");

export default async function WelcomePage(props: PageProps) {
  const t = await getT();
  const query = await readQuery(props);
  const visit = await pageVisit();
  const attempt = await findAttempt(visit, query.attempt);
  if (!attempt) redirect(await goneUrl(visit, query.returnTo));

  const identity = attempt.proof.kind === "provider" ? attempt.proof.identity : undefined;
  const isCorrecting = attempt.pause?.page === "code" && identity && !hasFixedEmail(identity);
  if (attempt.pause?.page !== "welcome" && !isCorrecting) redirect(pauseUrl(attempt));

  const asksName = attempt.proof.kind === "feature";
  const intro = identity
    ? t("welcome.intro", { provider: providerName(identity.provider), account: identity.label })
    : t(asksName ? "welcome.newIntro" : "signUpFields.intro", { email: attempt.entered?.email ?? "" });

  return (
    <NarrowPage title={t("welcome.title")} intro={intro} footer={haveAccount(attempt, t)}>
      <Outcome query={query} />
      <Form action={lanyardPath("/sign-in/welcome/submit")} fields={pausedFields(attempt)}>
        {identity && profileFields(identity, { ...identity, ...attempt.entered }, t)}
        {asksName && nameFields(attempt.entered ?? {}, t)}
        <SignUpFields answers={attempt.answers} />
        <Terms />
        <Button wide>{t("welcome.submit")}</Button>
      </Form>
    </NarrowPage>
  );
}

/** Not a component, whose props React would send to the browser in development: an identity holds server-only claims. */
function profileFields(identity: Identity, values: Profile, t: Translator) {
  const provider = providerName(identity.provider);
  return (
    <>
      {nameFields(values, t)}
      {(identity.vouched || canMail()) && (
        <EmailField
          label={t("fields.email")}
          autoComplete="email"
          defaultValue={hasFixedEmail(identity) ? identity.email : values.email}
          hint={identity.vouched ? t("welcome.vouched", { provider }) : t("welcome.unvouched")}
          readOnly={hasFixedEmail(identity)}
          required
        />
      )}
    </>
  );
}

function nameFields(values: Profile, t: Translator) {
  const nameField = (name: "name" | "givenName" | "familyName") => ({
    name,
    label: t(`welcome.${name}`),
    defaultValue: values[name],
    maxLength: MAX_NAME_LENGTH,
  });

  return (
    <>
      <Field {...nameField("name")} autoComplete="name" required />
      <div className="ly:grid ly:grid-cols-2 ly:gap-3">
        <Field {...nameField("givenName")} autoComplete="given-name" />
        <Field {...nameField("familyName")} autoComplete="family-name" />
      </div>
    </>
  );
}
