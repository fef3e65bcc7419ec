import { redirect } from "next/navigation";
import { Secret } from "otpauth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { config } from "@/lib/platform/config/config";
import { findAttempt, goneUrl, pauseUrl } from "@/lib/sign-in/attempt-store";
import { listPasskeys } from "@/lib/sign-in/passkeys/passkey";
import { pausedFields } from "@/lib/sign-in/paused-form";
import { keyForApp } from "@/lib/sign-in/second-factor/authenticator-app";
import { Anchor } from "@/lib/ui/anchor";
import { AuthenticatorKey } from "@/lib/ui/authenticator-key";
import { Button } from "@/lib/ui/button";
import { CodeField } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { PasskeyButton } from "@/lib/ui/passkey-button";
import { getT, titled } from "@/lib/ui/texts";
import { startUrl } from "../have-account";

export const generateMetadata = titled("setUp.title");

export default async function SetUpPage(props: PageProps) {
  const t = await getT();
  const query = await readQuery(props);
  const visit = await pageVisit();
  const attempt = await findAttempt(visit, query.attempt);
  if (!attempt) redirect(await goneUrl(visit, query.returnTo));
  if (attempt.pause?.page !== "set-up") redirect(pauseUrl(attempt));
  const { userId, secret, label } = attempt.pause;
  const hasPasskey = userId !== undefined && (await listPasskeys(userId)).length > 0;
  const fields = pausedFields(attempt);

  return (
    <NarrowPage
      title={t("setUp.title")}
      intro={`${t("setUp.intro")} ${t("authenticator.scan")}`}
      footer={<Anchor href={startUrl(attempt)}>{t("secondFactor.startAgain")}</Anchor>}
    >
      <Outcome query={query} />
      <AuthenticatorKey {...keyForApp(Secret.fromBase32(secret), label)} />
      <Form action={lanyardPath("/sign-in/set-up/submit")} fields={fields}>
        <CodeField label={t("authenticator.code")} autoFocus={false} />
        <Button wide>{t("authenticator.turnOn")}</Button>
      </Form>
      {config().passkeys && (
        <Form action={lanyardPath("/sign-in/set-up/add-passkey")} fields={fields}>
          <PasskeyButton
            optionsFrom={lanyardPath("/sign-in/set-up/new-passkey-options")}
            label={t("setUp.newPasskey")}
          />
        </Form>
      )}
      {config().passkeys && hasPasskey && (
        <Form action={lanyardPath("/sign-in/set-up/use-passkey")} fields={fields}>
          <PasskeyButton optionsFrom={lanyardPath("/sign-in/set-up/passkey-options")} label={t("setUp.ownPasskey")} />
        </Form>
      )}
    </NarrowPage>
  );
}
