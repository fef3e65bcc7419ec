import { requireSignedIn } from "@/lib/auth";
import { findProviderHealth } from "@/lib/tokens/health";
import { AdminPage } from "@/lib/ui/admin-page";
import { Badge, type Tone } from "@/lib/ui/badge";
import { Card } from "@/lib/ui/card";
import { Table } from "@/lib/ui/table";
import { getT, titled } from "@/lib/ui/texts";
import { formatTime, Time } from "@/lib/ui/time";
import { ADMIN } from "@/lib/users/admins";
import { SecretNotices } from "../secret-notices";

export const generateMetadata = titled("providerHealth.title");

export default async function ProvidersPage() {
  const t = await getT();
  await requireSignedIn({ role: ADMIN });
  const { providers, countedAt } = await findProviderHealth();
  const columns = (["provider", "working", "failing", "dead", "lastError"] as const).map((column) =>
    t(`providerHealth.${column}`),
  );
  function amount(count: number, tone?: Tone) {
    const text = t("providerHealth.amount", { count });
    return tone && count > 0 ? <Badge tone={tone}>{text}</Badge> : text;
  }

  return (
    <AdminPage section="providers">
      <SecretNotices />
      <Card title={t("providerHealth.title")} intro={t("providerHealth.intro", { time: formatTime(countedAt, t) })}>
        {providers.length === 0 ? (
          <p className="ly:text-sm ly:text-muted-foreground">{t("providerHealth.none")}</p>
        ) : (
          <Table label={t("providerHealth.table")} columns={columns}>
            {providers.map(({ id, name, working, failing, dead, lastError }) => (
              <tr key={id}>
                <td>{name}</td>
                <td>{amount(working)}</td>
                <td>{amount(failing, "warn")}</td>
                <td>{amount(dead, "danger")}</td>
                <td className="ly:min-w-48">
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
