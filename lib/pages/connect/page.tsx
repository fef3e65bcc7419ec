import { redirect } from "next/navigation";
import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { safeReturnTo } from "@/lib/http/urls";
import { loadProvider } from "@/lib/providers/supplied";
import { openScopeRequest } from "@/lib/tokens/accounts/scope-request";
import { findLack } from "@/lib/tokens/connect";
import { Anchor } from "@/lib/ui/anchor";
import { Button } from "@/lib/ui/button";
import { Form } from "@/lib/ui/form";
import { Notice } from "@/lib/ui/notice";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { ProviderLogo } from "@/lib/ui/provider-logo";
import { showNotFound } from "@/lib/ui/show-not-found";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("connect.tab");

/** Every redirect to the provider takes a press here and comes back here, so a declined scope cannot cause a loop. */
export default async function ConnectPage(props: PageProps) {
  const t = await getT();
  const signedIn = await requireSignedIn({ inPerson: true });
  const query = await readQuery(props);
  const asked = openScopeRequest(signedIn.user.id, query.demand);
  const provider = asked && (await loadProvider(asked.provider));
  if (!asked || !provider) showNotFound();

  const returnTo = safeReturnTo(query.returnTo);
  const lack = await findLack(signedIn, asked);
  if (!lack) redirect(returnTo);

  const names = { provider: provider.name };
  return (
    <NarrowPage
      title={t("connect.title", names)}
      intro={t(`connect.${lack}`, names)}
      footer={<Anchor href="/">{t("connect.leave")}</Anchor>}
    >
      <Outcome query={query} />
      {query.tried && !query.error && (
        <Notice tone="warn">{t(asked.claims ? "connect.stillStale" : "connect.declined", names)}</Notice>
      )}
      {Boolean(asked.scopes?.length) && (
        <div className="ly:text-sm">
          <p>{t("connect.scopes", names)}</p>
          <ul className="ly:mt-2 ly:list-disc ly:pl-5 ly:font-mono ly:wrap-anywhere">
            {asked.scopes?.map((scope) => (
              <li key={scope}>{scope}</li>
            ))}
          </ul>
        </div>
      )}
      {lack === "issuer_changed" ? (
        <Anchor href={lanyardPath("/link-account")}>{t("connect.accounts")}</Anchor>
      ) : (
        <Form action={lanyardPath("/connect/start")} fields={{ demand: query.demand, returnTo }}>
          <Button variant="secondary" wide>
            <ProviderLogo id={provider.id} />
            {t("connect.continue", names)}
          </Button>
        </Form>
      )}
    </NarrowPage>
  );
}
