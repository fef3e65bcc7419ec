import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";

const LOCK = "hashtext('lanyard.migrate')";
const WAIT_MINUTES = 30;

/**
 * Lets one process migrate at a time. Prisma has a lock too, but waits for it inside a query. `CREATE INDEX
 * CONCURRENTLY` waits for all older queries, so the two would deadlock and leave a failed migration.
 */
export async function inTurn<Result>(connection: pg.ClientConfig, migrate: () => Promise<Result>): Promise<Result> {
  const client = new pg.Client({ ...connection, connectionTimeoutMillis: 30_000 });
  client.on("error", () => {});
  await client.connect().catch((cause) => {
    // With the code, `explain` can name the setting to change.
    const message = `The database could not be migrated.\n${cause.message || cause.code}`;
    throw Object.assign(new Error(message), { code: cause.code });
  });
  try {
    const deadline = Date.now() + WAIT_MINUTES * 60_000;
    while (!(await client.query(`SELECT pg_try_advisory_lock(${LOCK}) AS taken`)).rows[0].taken) {
      if (Date.now() > deadline) throw new Error(`Another migration has been running for ${WAIT_MINUTES} minutes.`);
      await sleep(250);
    }
    return await migrate().finally(() => client.query(`SELECT pg_advisory_unlock(${LOCK})`).catch(() => {}));
  } finally {
    await client.end();
  }
}
