import { browserStreak, passwordStreak, secondFactorStreak, TRIES } from "@/lib/http/limits/streak";
import { KEEP_HOURS } from "@/lib/jobs/events/outbox";
import { defineJob } from "@/lib/jobs/queue/job";
import { config } from "@/lib/platform/config/config";
import { queryPrepared } from "@/lib/platform/db/prepared";
import { table } from "@/lib/platform/db/table";
import { featureWayKeys } from "@/lib/tokens/accounts/ways-in";
import { anonymizeDeletedUsers } from "@/lib/users/audit/anonymize";
import { deleteOldEvents } from "@/lib/users/audit/retention";

const BATCH_SIZE = 5_000;
const STREAK_DAYS = 30;
/** Of the streaks and the events that belong to no user, a table keeps only the newest, and none for longer. */
const ANONYMOUS = { rows: 100_000, days: 30 };

/** Whatever reads these rows checks their time itself, so a late sweep costs only space. */
function spentRows(): Record<string, string> {
  const expired = `"expiresAt" < now()`;
  return {
    Attempt: expired,
    Code: expired,
    Delivery: `"dueAt" IS NULL AND "createdAt" < now() - interval '${KEEP_HOURS} hours'`,
    FormRecord: expired,
    Invitation: expired,
    KnownBrowser: expired,
    OneTime: expired,
    RememberedBrowser: expired,
    Session: `${expired} OR "lastSeenAt" < now() - interval '${config().session.idleMinutes} minutes'`,
    RateLimit: "expire < extract(epoch FROM now()) * 1000",
    // A user's stays once it has reached a pause, or a guesser could wait for the sweep and start again.
    Streak: `failures < ${TRIES} AND "updatedAt" < now() - interval '${STREAK_DAYS} days'`,
  };
}

/** A streak's key is a hash, so the way to find those with no user is to hash every user's. */
function isAnonymousStreak(): string {
  const streaks = `
    SELECT '${passwordStreak("")}' || coalesce(email, id) FROM ${table("User")}
    UNION ALL SELECT '${secondFactorStreak("")}' || id FROM ${table("User")}
    UNION ALL SELECT '${browserStreak("")}' || id FROM ${table("User")}
    UNION ALL SELECT '${browserStreak("")}' || id FROM ${table("KnownBrowser")}`;
  const hashToken = "translate(encode(sha256(convert_to(streak, 'UTF8')), 'base64'), '+/=', '-_')";
  return `NOT EXISTS (SELECT FROM (${streaks}) AS users (streak) WHERE ${hashToken} = key)`;
}

/** By type, so that an owner's own events stay. */
const isAnonymousEvent = `type IN ('sign_in_refused', 'passwords_paused') AND "userId" IS NULL`;

/** In batches, so that no statement holds its locks for long. */
export async function deleteRows(name: string, condition: string, signal: AbortSignal, values: unknown[] = []) {
  const batch = `SELECT ctid FROM ${table(name)} WHERE ${condition} LIMIT ${BATCH_SIZE} FOR UPDATE SKIP LOCKED`;
  const statement = `DELETE FROM ${table(name)} WHERE ctid = ANY (ARRAY(${batch})) RETURNING 1`;
  for (let deleted = BATCH_SIZE; deleted === BATCH_SIZE; ) {
    signal.throwIfAborted();
    deleted = (await queryPrepared(statement, values)).length;
  }
}

async function trimAnonymous(name: string, isAnonymous: string, time: string, signal: AbortSignal) {
  const rows = await queryPrepared<{ cutoff: Date }>(
    `SELECT greatest(now() - interval '${ANONYMOUS.days} days', (
       SELECT ${time} FROM ${table(name)} WHERE ${isAnonymous} ORDER BY ${time} DESC OFFSET ${ANONYMOUS.rows} LIMIT 1
     )) AS cutoff`,
  );
  await deleteRows(name, `${time} <= $1 AND ${isAnonymous}`, signal, [rows[0]?.cutoff]);
}

/** `haveLapsed`, in SQL. Without this, such rows would count again if the feature were turned back on. */
const hasLapsed = "EXISTS (SELECT FROM unnest(ways) way WHERE way LIKE 'feature:%' AND way <> ALL ($1))";

export const sweep = defineJob({
  name: "sweep",
  cron: "17 * * * *",
  async run({ signal }) {
    for (const [name, isSpent] of Object.entries(spentRows())) await deleteRows(name, isSpent, signal);
    for (const name of ["Session", "RememberedBrowser"]) await deleteRows(name, hasLapsed, signal, [featureWayKeys()]);
    await trimAnonymous("AuditEvent", isAnonymousEvent, "at", signal);
    await trimAnonymous("Streak", isAnonymousStreak(), `"updatedAt"`, signal);
    await anonymizeDeletedUsers(signal);
    await deleteOldEvents(signal);
  },
});
