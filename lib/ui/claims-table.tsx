import { useT } from "#texts";
import { providerName } from "@/lib/providers/registry";
import { type Claim, isServerOnly } from "@/lib/sessions/claims/claims";
import { Badge } from "./badge";
import { ClaimValue } from "./claim-value";
import { ProviderLogo } from "./provider-logo";
import { Table } from "./table";
import { Time } from "./time";
import "./styles.css";

export function StaleBadge() {
  const t = useT();
  return <Badge tone="warn">{t("claims.stale")}</Badge>;
}

type Props = { claims: Claim[]; brief?: boolean };

/** A user's own claims by provider, without those that stay on the server. `brief` is one table of names and values. */
export function ClaimsTable({ claims, brief }: Props) {
  const t = useT();
  const shown = claims
    .filter(({ name, value }) => !isServerOnly(name, value))
    .sort((a, b) => a.name.localeCompare(b.name));
  if (shown.length === 0) return <p className="ly:text-sm ly:text-muted-foreground">{t("claims.none")}</p>;

  const sources = [...new Set(shown.map(({ provider }) => provider))];
  return (
    <>
      {brief ? (
        <ClaimRows label={t("claims.title")} claims={shown} brief />
      ) : (
        sources.map((source) => (
          <ClaimGroup key={source ?? ""} source={source} claims={shown.filter(({ provider }) => provider === source)} />
        ))
      )}
      {shown.some(({ stale }) => stale) && (
        <p className="ly:text-sm ly:text-muted-foreground">{t("claims.staleHint")}</p>
      )}
    </>
  );
}

function ClaimGroup({ source, claims }: { source: string | null; claims: Claim[] }) {
  const t = useT();
  const label = source ? t("claims.from", { provider: providerName(source) }) : t("claims.own");
  return (
    <div className="ly:mt-2 ly:flex ly:flex-col ly:gap-3">
      <h3 className="ly:flex ly:items-center ly:gap-2.5 ly:font-medium">
        {source && <ProviderLogo id={source} />}
        {source ? providerName(source) : t("claims.thisApp")}
      </h3>
      <ClaimRows label={label} claims={claims} />
    </div>
  );
}

function ClaimRows({ label, claims, brief }: Props & { label: string }) {
  const t = useT();
  const details = brief ? [] : [t("claims.mode"), t("claims.updated")];
  return (
    <Table label={label} columns={[t("claims.name"), t("claims.value"), ...details]} stacks>
      {claims.map(({ name, value, mode, updatedAt, stale }) => (
        <tr key={name}>
          <td className="ly:sm:w-1/3">
            <code className="ly:text-muted-foreground">{name}</code> {stale && <StaleBadge />}
          </td>
          <td>
            <ClaimValue value={value} />
          </td>
          {!brief && (
            <>
              <td className="ly:sm:w-20">
                <Badge tone={mode === "sync" ? "neutral" : "info"}>{mode}</Badge>
              </td>
              <td className="ly:text-muted-foreground ly:sm:w-32">
                <Time value={new Date(updatedAt)} />
              </td>
            </>
          )}
        </tr>
      ))}
    </Table>
  );
}
