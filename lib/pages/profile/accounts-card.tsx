import { useT } from "#texts";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { providerName, providers } from "@/lib/providers/registry";
import { ButtonLink } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { ProviderLogo } from "@/lib/ui/provider-logo";
import { Row, Rows } from "@/lib/ui/rows";
import type { OwnAccount } from "@/lib/users/own-accounts";

export function AccountsCard({ accounts }: { accounts: OwnAccount[] }) {
  const t = useT();
  if (accounts.length === 0 && providers().length === 0) return null;
  const manage = (
    <ButtonLink href={lanyardPath("/link-account")} variant="secondary" small>
      {t("profile.manageAccounts")}
    </ButtonLink>
  );
  return (
    <Card title={t("linkAccount.title")} intro={accounts.length === 0 && t("linkAccount.none")} actions={manage}>
      <Rows>
        {accounts.map(({ id, provider, label }) => (
          <Row key={id} icon={<ProviderLogo id={provider} />} title={providerName(provider)} detail={label} />
        ))}
      </Rows>
    </Card>
  );
}
