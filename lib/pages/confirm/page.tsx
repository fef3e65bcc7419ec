import { headers } from "next/headers";
import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { absoluteUrl, givenReturnTo, signInReturnTo, withReturnTo } from "@/lib/http/urls";
import { activeFeatures, featureMethods } from "@/lib/platform/features";
import { providerName, providers } from "@/lib/providers/registry";
import { destinationOf } from "@/lib/sign-in/destination";
import { checkReset } from "@/lib/sign-in/password-reset";
import { findWaysIn, hasOwnWay } from "@/lib/tokens/accounts/ways-in";
import { Anchor } from "@/lib/ui/anchor";
import { Button } from "@/lib/ui/button";
import { Divider } from "@/lib/ui/divider";
import { PasswordField } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { MethodButtons } from "@/lib/ui/method-buttons";
import { Notice } from "@/lib/ui/notice";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { PasskeyButton } from "@/lib/ui/passkey-button";
import { ProviderButtons } from "@/lib/ui/provider-buttons";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("confirm.title");

export default async function ConfirmPage(props: PageProps) {
  const t = await getT();
  const { user, impersonator, limited, provider } = await requireSignedIn();
  const query = await readQuery(props);
  const returnTo = signInReturnTo(query.returnTo);
  const [declineUrl] = (await activeFeatures()).flatMap((feature) => feature.declineUrl?.(returnTo) ?? []);
  if (impersonator) {
    const footer = <Anchor href={declineUrl ?? "/"}>{t(declineUrl ? "confirm.cancel" : "common.goHome")}</Anchor>;
    return <NarrowPage title={t("impersonation.refused")} intro={t("errors.impersonating")} footer={footer} />;
  }
  const waysIn = await findWaysIn(user.id);
  const { ways } = waysIn;
  // A feature's provider confirms only a user who has nothing else.
  const own = hasOwnWay(waysIn)
    ? providers().filter(({ id }) => ways.some((way) => way.provider === id))
    : [...new Set(ways.flatMap(({ provider }) => provider ?? []))].map((id) => ({ id, name: providerName(id) }));
  const methods = (await featureMethods()).filter(({ name }) => ways.some(({ id }) => id === name));
  const hasPassword = ways.some(({ kind }) => kind === "password");

  return (
    <NarrowPage
      title={t("confirm.title")}
      intro={limited ? t("confirm.limited", { provider: providerName(provider) }) : t("confirm.intro")}
      footer={<Anchor href={declineUrl ?? (await wayBack(returnTo))}>{t("confirm.cancel")}</Anchor>}
    >
      <Outcome query={query} />
      {ways.length === 0 && <Notice tone="warn">{t("confirm.noWay")}</Notice>}
      <Form action={lanyardPath("/confirm/start")} fields={{ returnTo }}>
        {hasPassword && (
          <>
            <PasswordField />
            {checkReset().ok && (
              <p className="ly:text-sm">
                <Anchor href={withReturnTo(lanyardPath("/forgot-password"), returnTo)}>{t("signIn.forgot")}</Anchor>
              </p>
            )}
            <Button wide>{t("confirm.submit")}</Button>
            {own.length > 0 && <Divider />}
          </>
        )}
        <div className="ly:flex ly:flex-col ly:gap-2.5 ly:empty:hidden">
          <ProviderButtons providers={own} />
          <MethodButtons methods={methods} />
          {ways.some(({ kind }) => kind === "passkey") && (
            <PasskeyButton optionsFrom={lanyardPath("/confirm/passkey-options")} />
          )}
        </div>
      </Form>
    </NarrowPage>
  );
}

/** Where "Not now" leads: to the page that the visitor came from. `returnTo` itself would only ask again. */
async function wayBack(returnTo: string): Promise<string> {
  const target = new URL(absoluteUrl(returnTo));
  const isHeld = target.href.startsWith(absoluteUrl(lanyardPath("/confirm/resume?")));
  const from = givenReturnTo(isHeld ? target.searchParams.get("returnTo") : (await headers()).get("referer"));
  const isStep = [lanyardPath("/confirm"), lanyardPath("/sign-in")].some((step) => from?.startsWith(step));
  return destinationOf(await pageVisit(), isStep ? undefined : from);
}
