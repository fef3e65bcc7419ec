import { requireSignedIn } from "@/lib/auth";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { providerName, providers } from "@/lib/providers/registry";
import { checkRemoval, findWaysIn } from "@/lib/tokens/accounts/ways-in";
import { Badge } from "@/lib/ui/badge";
import { Card } from "@/lib/ui/card";
import { Form, PostButton } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { Page } from "@/lib/ui/page";
import { ProviderButtons } from "@/lib/ui/provider-buttons";
import { ProviderLogo } from "@/lib/ui/provider-logo";
import { ReconnectPrompt } from "@/lib/ui/reconnect-prompt";
import { Row, Rows } from "@/lib/ui/rows";
import { getT, titled } from "@/lib/ui/texts";
import { formatDay } from "@/lib/ui/time";

export const generateMetadata = titled("linkAccount.title");

export default async function LinkAccountPage(props: PageProps) {
  const t = await getT();
  const { user, accountId } = await requireSignedIn();
  const waysIn = await findWaysIn(user.id);

  return (
    <Page title={t("linkAccount.title")} intro={t("linkAccount.intro")}>
      <Outcome query={await readQuery(props)} />
      <ReconnectPrompt userId={user.id} returnTo="/link-account" />
      <Card
        title={t("linkAccount.linked")}
        intro={t(waysIn.accounts.length > 0 ? "linkAccount.unlinkEnds" : "linkAccount.none")}
      >
        <Rows>
          {waysIn.accounts.map(({ id, provider: providerId, label, providerAccountId, createdAt }) => {
            const provider = providerName(providerId);
            const removal = checkRemoval(waysIn, { kind: "account", id });
            return (
              <Row
                key={id}
                icon={<ProviderLogo id={providerId} />}
                title={
                  <>
                    {provider} {id === accountId && <Badge tone="info">{t("linkAccount.thisSession")}</Badge>}
                  </>
                }
                detail={t("linkAccount.since", {
                  account: label ?? providerAccountId,
                  day: formatDay(createdAt, t),
                })}
              >
                {removal.ok ? (
                  <PostButton action="/link-account/unlink" fields={{ accountId: id }} variant="danger" small>
                    {t("linkAccount.unlink", { provider })}
                  </PostButton>
                ) : (
                  <p className="text-sm text-muted-foreground">
                    {t(`errors.${removal.error}`, { provider, until: "" })}
                  </p>
                )}
              </Row>
            );
          })}
        </Rows>
      </Card>
      <Card
        title={t("linkAccount.available")}
        intro={t(providers().length > 0 ? "linkAccount.availableIntro" : "linkAccount.noProvider")}
      >
        <Form
          action="/link-account/link"
          className="grid gap-2.5 not-has-[button]:hidden sm:grid-cols-2 md:grid-cols-3"
        >
          <ProviderButtons providers={providers()} verb="link" />
        </Form>
      </Card>
    </Page>
  );
}
