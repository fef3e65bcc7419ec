import { requireSignedIn } from "@/auth";
import { Badge } from "@/components/badge";
import { Card } from "@/components/card";
import { Form, PostButton } from "@/components/form";
import { Outcome } from "@/components/outcome";
import { Page } from "@/components/page";
import { ProviderButtons } from "@/components/provider-buttons";
import { ProviderLogo } from "@/components/provider-logo";
import { ReconnectPrompt } from "@/components/reconnect-prompt";
import { Row, Rows } from "@/components/rows";
import { getT, titled } from "@/components/texts";
import { formatDay } from "@/components/time";
import { checkRemoval, findWaysIn } from "@/lib/accounts/ways-in";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { providerName, providers } from "@/lib/providers/registry";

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
                  <PostButton
                    action="/link-account/unlink"
                    fields={{ accountId: id }}
                    ask={{
                      question: t("ask.unlink", { provider, account: label ?? providerAccountId }),
                      detail: t("ask.unlinkDetail"),
                    }}
                    variant="danger"
                    small
                  >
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
