import { pendingMigrations } from "@/lib/cli/apply-migrations";
import { countFailures } from "@/lib/jobs/events/failures";
import { findStoppage } from "@/lib/jobs/health";
import { settings } from "@/lib/platform/config/settings";
import { db } from "@/lib/platform/db/client";
import { connectionTo } from "@/lib/platform/db/connection";
import { withConnection } from "@/lib/platform/db/query";
import { describeCopy, findOriginal } from "@/lib/platform/db/site";
import { describeError } from "@/lib/platform/log/log";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { plainIssuer } from "@/lib/providers/oauth/metadata";
import { type Finding, fault, note, ok, warning } from "./finding";
import { checkWaysIn } from "./ways-in";

export async function checkDatabase(providers: Provider[]): Promise<Finding[]> {
  const { DATABASE_URL, DIRECT_URL } = settings();
  const reached = await checkConnection("DATABASE_URL", DATABASE_URL);
  const connections = DIRECT_URL ? [reached, await checkConnection("DIRECT_URL", DIRECT_URL)] : [reached];
  if (reached.level === "fault") return connections;
  const migrations = await checkMigrations();
  if (migrations.level === "fault") return [...connections, migrations];
  return [
    ...connections,
    migrations,
    ...(await checkAccounts(providers)),
    ...(await checkWaysIn(providers)),
    ...(await checkDeliveries()),
    ...(await checkBackground()),
  ];
}

async function checkConnection(setting: string, url: string): Promise<Finding> {
  const config = { ...connectionTo(url, settings().DATABASE_CA), connectionTimeoutMillis: 5_000, query_timeout: 5_000 };
  try {
    const { rows } = await withConnection(config, (client) =>
      client.query<{ version: string; isUtc: boolean }>(
        `SELECT current_setting('server_version') AS version,
          extract(timezone FROM now()) = 0 AND extract(timezone FROM now() + interval '6 months') = 0 AS "isUtc"`,
      ),
    );
    if (rows[0]?.isUtc) return ok(`${setting} leads to PostgreSQL ${rows[0].version}.`);
    return fault(
      `${setting} leads through a pooler that drops the connection's time zone, so times are wrong. Run \`ALTER ROLE CURRENT_USER SET timezone = 'UTC'\`, and restart the pooler.`,
    );
  } catch (error) {
    return fault(`${setting} leads to no database that lets us in: ${describeError(error)}`);
  }
}

async function checkMigrations(): Promise<Finding> {
  const { DATABASE_URL: url, DATABASE_CA } = settings();
  const missing = await withConnection(connectionTo(url, DATABASE_CA), (client) => pendingMigrations(client, url));
  if (missing.length === 0) return ok("Every migration is applied.");
  return fault(`Not applied: ${missing.join(", ")}. Run \`npx lanyard migrate\`.`);
}

/** Finds the accounts with which nobody can sign in under today's settings. */
async function checkAccounts(providers: Provider[]): Promise<Finding[]> {
  const groups = await db().account.groupBy({ by: ["provider", "issuer"], _count: true, orderBy: { provider: "asc" } });
  const findings = groups.flatMap(({ provider: id, issuer, _count }) => {
    const provider = providers.find((each) => each.id === id);
    if (!provider) return [warning(`Accounts at "${id}", which is not turned on: ${_count}.`)];
    if (issuer === plainIssuer(provider.issuer)) return [];
    return [
      fault(
        `Accounts at "${id}" that are refused, since they came from ${issuer}: ${_count}. Run \`lanyard user move-issuer ${id}\`.`,
      ),
    ];
  });

  const ids = providers.filter(({ importedSubjects }) => importedSubjects).map(({ id }) => id);
  const waiting = await db().account.count({
    where: { provider: { in: ids }, providerAccountId: { startsWith: "graph:" } },
  });
  if (waiting === 0) return findings;
  return [
    ...findings,
    note(`Imported Microsoft accounts not used yet: ${waiting}. See IMPORTED_TENANTS in docs/import.md.`),
  ];
}

export async function checkBackground(): Promise<Finding[]> {
  const [original, stoppage] = await Promise.all([findOriginal(), findStoppage()]);
  const copy = original ? [warning(describeCopy(original))] : [];
  if (!stoppage) return copy;
  const { since, staleAccounts } = stoppage;
  const text = `No job has run since ${since.toISOString()}. Start a worker, or have a scheduler call the cron route.`;
  return [...copy, staleAccounts ? fault(`${text} Accounts whose claims are stale: ${staleAccounts}.`) : warning(text)];
}

export async function checkDeliveries(): Promise<Finding[]> {
  const { retrying, givenUp, overdue } = await countFailures();
  const texts = [
    retrying && `Events and notices that failed and will be tried again: ${retrying}. Run \`lanyard events list\`.`,
    givenUp && `Events and notices that were given up: ${givenUp}. Mend the cause, and run \`lanyard events retry\`.`,
    overdue && `Events and notices that are overdue: ${overdue}. Start a worker, or call the cron route more often.`,
  ];
  return texts.flatMap((text) => (text ? warning(text) : []));
}
