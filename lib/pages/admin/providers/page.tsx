import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { withQuery } from "@/lib/http/urls";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { findProviderHealth } from "@/lib/tokens/health";
import { AdminPage } from "@/lib/ui/admin-page";
import { Anchor } from "@/lib/ui/anchor";
import { Badge } from "@/lib/ui/badge";
import { Card } from "@/lib/ui/card";
import { CellLabel, Table } from "@/lib/ui/table";
import { getT, titled } from "@/lib/ui/texts";
import { formatTime, Time } from "@/lib/ui/time";
import { SecretNotices } from "../secret-notices";

export const generateMetadata = titled("providerHealth.title");

export default async function ProvidersPage() {
  const t = await getT();
  await requireSignedIn({ role: ADMIN });
  const { providers, countedAt } = await findProviderHealth();
  const columns = (["provider", "working", "failing", "dead", "lastError"] as const).map((column) =>
    t(`providerHealth.${column}`),
  );
  function cell(provider: string, status: "working" | "failing" | "dead", count: number) {
    const amount = t("providerHealth.amount", { count });
    return (
      <td>
        <CellLabel text={t(`providerHealth.${status}`)} />
        {status === "working" || count === 0 ? (
          amount
        ) : (
          <>
            <Badge tone={status === "dead" ? "danger" : "warn"}>{amount}</Badge>{" "}
            <Anchor href={withQuery(lanyardPath("/admin"), { provider, status })}>{t("admin.users")}</Anchor>
          </>
        )}
      </td>
    );
  }

  return (
    <AdminPage section="providers">
      <SecretNotices />
      <Card title={t("providerHealth.title")} intro={t("providerHealth.intro", { time: formatTime(countedAt, t) })}>
        {providers.length === 0 ? (
          <p className="ly:text-sm ly:text-muted-foreground">{t("providerHealth.none")}</p>
        ) : (
          <Table label={t("providerHealth.table")} columns={columns} stacks>
            {providers.map(({ id, name, working, failing, dead, lastError }) => (
              <tr key={id}>
                <td>{name}</td>
                {cell(id, "working", working)}
                {cell(id, "failing", failing)}
                {cell(id, "dead", dead)}
                <td className="ly:max-sm:w-full">
                  {lastError && (
                    <>
                      <Time value={lastError.at} />
                      <code className="ly:block ly:text-muted-foreground ly:wrap-anywhere">{lastError.error}</code>
                    </>
                  )}
                </td>
              </tr>
            ))}
          </Table>
        )}
      </Card>
    </AdminPage>
  );
}
