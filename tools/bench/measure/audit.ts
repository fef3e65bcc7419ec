import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import type { StandIn } from "@/lib/dev/stand-ins/engine";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { query } from "@/lib/platform/db/query";
import { signIn } from "../apps/field";
import { lanyardSettings, startLanyard } from "../apps/lanyard";
import type { Lab } from "../lab/lab";
import { interleave, type Summary } from "../lab/load";
import { printTable, printTarget, whole } from "../lab/report";

/** The administrator's pages beside 200,000 audit events and beside 2,000,000, and one user's download and deletion. */
export async function auditLog(lab: Lab): Promise<undefined> {
  const [few, many, own] = lab.quick ? [2_000, 20_000, 1_000] : [200_000, 2_000_000, 100_000];
  const provider = lab.keep(await startStandIn());
  const [small, large] = [await populate(lab, provider, few, own), await populate(lab, provider, many, own)];

  const rows = [];
  for (const name of Object.keys(small.paths) as (keyof typeof small.paths)[]) {
    const works = [small, large].map(({ server, admin, paths }) => ({
      server,
      run: async () => assert.equal((await admin.get(paths[name])).status, 200),
    }));
    const load = { clients: 1, rounds: 5, seconds: 0.3, warmUp: 10 };
    const [before, after] = (await interleave(lab, works, load)) as [Summary, Summary];
    rows.push({ name, figures: [before.ms, after.ms, after.ms / before.ms] as const });
  }
  printTable(
    ["page", `${whole(few)} events, ms`, `${whole(many)} events, ms`, "ratio"],
    rows.map(({ name, figures }) => [name, ...figures.map((figure) => figure.toFixed(2))]),
  );
  printTarget(
    "within 1.25 times the time",
    rows.every(({ figures }) => figures[2] <= 1.25),
  );
  await downloadAndDelete(large, own);
}

async function downloadAndDelete({ url, admin, busy }: Awaited<ReturnType<typeof populate>>, own: number) {
  /** The mean time of another user's session reads, for as long as `work` lasts. */
  async function readsDuring(work: Promise<unknown>) {
    let isOver = false;
    const ended = work.finally(() => {
      isOver = true;
    });
    const start = performance.now();
    let reads = 0;
    for (; !isOver; reads++) assert.equal((await admin.get("/api/auth/session")).status, 200);
    await ended;
    const ms = performance.now() - start;
    return { ms: ms / reads, seconds: ms / 1000 };
  }

  await readsDuring(sleep(2_000));
  const alone = await readsDuring(sleep(2_000));
  const download = busy.postForm("/security/download");
  const during = await readsDuring(download);
  assert.ok(JSON.parse((await download).body).activity.length > own);
  const deletion = await readsDuring(busy.postForm("/security/delete/submit", { understood: "on" }));
  assert.deepEqual(await query(url, `SELECT id FROM "AuditEvent" WHERE ip = '192.0.2.1' LIMIT 1`), []);
  printTable(
    [`a user with ${whole(own)} events`, "seconds", "another user's session read, times as long"],
    Object.entries({ download: during, deletion }).map(([name, { ms, seconds }]) => [
      name,
      seconds.toFixed(1),
      (ms / alone.ms).toFixed(2),
    ]),
  );
}

/** All events lie within the days of /admin/activity. The oldest `own` are one user's, and of a type of their own. */
async function populate(lab: Lab, provider: StandIn, events: number, own: number) {
  const settings = await lanyardSettings(lab, provider);
  const url = settings.DATABASE_URL;
  const app = await startLanyard(lab, settings);
  const [admin, busy] = [await signIn(app, provider, 0), await signIn(app, provider, 1)];
  const user = busy.session.user.id;
  await query(url, `UPDATE "User" SET roles = '{Admin}' WHERE id = $1`, [admin.session.user.id]);
  await query(
    url,
    `INSERT INTO "AuditEvent" (at, type, "userId", actor, method, ip)
     SELECT now() - (1 - n::float / $1) * interval '300 hours', type, id, id, 'acme', ip
     FROM generate_series(1, $1::int) n, LATERAL (
       SELECT 'token_revealed' AS type, $3 AS id, '192.0.2.1' AS ip WHERE n <= $2
       UNION ALL SELECT 'signed_in', (n / 20)::text, '192.0.2.2' WHERE n > $2
     ) event`,
    [events, own, user],
  );
  await query(url, `VACUUM ANALYZE "AuditEvent"`);
  const paths = {
    activity: "/admin/activity",
    "the log": "/admin/audit",
    "by a common type": "/admin/audit?type=signed_in",
    "by an old type": "/admin/audit?type=token_revealed",
    "by user": `/admin/audit?user=${user}`,
    "by user and type": `/admin/audit?user=${user}&type=signed_in`,
  };
  return { server: app.server, url, admin: admin.browser, busy: busy.browser, paths };
}
