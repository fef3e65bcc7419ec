import { lanyardPath } from "@/lib/http/lanyard-path";
import { providerName, providers } from "@/lib/providers/registry";
import type { SignedIn } from "@/lib/sessions/load";
import { checkRemoval, findWaysIn } from "@/lib/tokens/accounts/ways-in";
import { Badge } from "@/lib/ui/badge";
import { Card } from "@/lib/ui/card";
import { Form, PostButton } from "@/lib/ui/form";
import { ProviderButtons } from "@/lib/ui/provider-buttons";
import { ProviderLogo } from "@/lib/ui/provider-logo";
import { Row, Rows } from "@/lib/ui/rows";
import { getT } from "@/lib/ui/texts";
import { formatDay } from "@/lib/ui/time";

export async function LinkedAccountsCard({ signedIn }: { signedIn: SignedIn }) {
  const t = await getT();
  const { user, accountId } = signedIn;
  const waysIn = await findWaysIn(user.id);

  return (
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
                  action={lanyardPath("/link-account/unlink")}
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
                <p className="ly:text-sm ly:text-muted-foreground">
                  {t(`errors.${removal.error}`, { provider, until: "" })}
                </p>
              )}
            </Row>
          );
        })}
      </Rows>
    </Card>
  );
}

export async function LinkAccountCard() {
  const t = await getT();
  return (
    <Card
      title={t("linkAccount.available")}
      intro={t(providers().length > 0 ? "linkAccount.availableIntro" : "linkAccount.noProvider")}
    >
      <Form
        action={lanyardPath("/link-account/link")}
        className="ly:grid ly:gap-2.5 ly:not-has-[button]:hidden ly:sm:grid-cols-2 ly:md:grid-cols-3"
      >
        <ProviderButtons providers={providers()} verb="link" />
      </Form>
    </Card>
  );
}
