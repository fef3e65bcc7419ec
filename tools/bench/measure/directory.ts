import assert from "node:assert/strict";
import { config } from "#owner/lanyard.config";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { hashToken } from "@/lib/platform/crypto/random";
import { pool } from "@/lib/platform/db/client";
import { testSettings } from "@/lib/testing/settings";
import { runHere } from "../apps/lanyard";
import type { Lab } from "../lab/lab";
import { quantile } from "../lab/load";
import { printTable, printTarget, whole } from "../lab/report";

const FEW = 100;
const SYNC_CLIENTS = 10;

/** A directory's requests at 100 users and at 10,000, and a session read beside them. The route handlers run in here. */
export async function directory(lab: Lab): Promise<undefined> {
  await runHere(lab, lab.keep(await startStandIn()));
  config.features = { organizations: { limits: { members: Infinity } } };
  const { dispatch } = await import("@/lib/testing/routes");
  const { makeUpSession } = await import("@/lib/testing/made-up-user");
  const [many, rounds] = lab.quick ? [300, 5] : [10_000, 60];
  for (const size of [FEW, many]) await seed(size);
  await pool().query("ANALYZE");

  async function call(path: string, init: RequestInit) {
    const start = performance.now();
    const response = await dispatch(new Request(testSettings.AUTH_URL + path, init));
    const text = await response?.text();
    assert.ok(response?.ok, text);
    return { body: text && JSON.parse(text), ms: performance.now() - start };
  }
  let made = 0;
  async function provision(size: number) {
    const send = (method: string, path: string, body: object) =>
      call(`/api/scim/v2${path}`, {
        method,
        headers: { authorization: `Bearer lys_${size}` },
        body: JSON.stringify(body),
      });
    const created = await send("POST", "/Users", { userName: `new${made++}@c${size}.example` });
    const Operations = [{ op: "Add", path: "members", value: [{ value: created.body.id }] }];
    const added = await send("PATCH", `/Groups/${size}`, { Operations });
    return { size, id: created.body.id, create: created.ms, add: added.ms };
  }

  const samples: Awaited<ReturnType<typeof provision>>[] = [];
  for (let round = -10; round < rounds; round++) {
    for (const size of round % 2 ? [FEW, many] : [many, FEW]) {
      const sample = await provision(size);
      if (round >= 0) samples.push(sample);
      // So that the sizes stay as they are.
      await pool().query(`DELETE FROM "ScimUser" WHERE id = $1`, [sample.id]);
    }
  }
  const median = (work: "create" | "add", size: number) =>
    quantile(
      samples.flatMap((sample) => (sample.size === size ? sample[work] : [])),
      0.5,
    );

  const { cookie } = await makeUpSession();
  async function readSessions(times: number[]): Promise<void> {
    for (let count = 0; count < rounds; count++) {
      const { body, ms } = await call("/api/auth/session", { headers: { cookie: `${cookie.name}=${cookie.value}` } });
      assert.ok(body.user);
      times.push(ms);
    }
  }
  const [alone, beside]: [number[], number[]] = [[], []];
  await readSessions([]);
  for (let round = 0; round < 4; round++) {
    await readSessions(alone);
    let isSyncing = true;
    const sync = Array.from({ length: SYNC_CLIENTS }, async () => {
      while (isSyncing) await provision(many);
    });
    await readSessions(beside).finally(() => {
      isSyncing = false;
    });
    await Promise.all(sync);
  }

  const rows: [string, number, number, number][] = [
    [`Create a user, at ${FEW} and at ${whole(many)}`, median("create", FEW), median("create", many), 1.25],
    [`Add one member to a group of ${FEW} and of ${whole(many)}`, median("add", FEW), median("add", many), 1.25],
    ["Read a session, alone and during a sync", quantile(alone, 0.5), quantile(beside, 0.5), 2],
  ];
  printTable(
    ["Work", "First, ms", "Second, ms", "Ratio"],
    rows.map(([name, first, second]) => [name, ...[first, second, second / first].map((each) => each.toFixed(2))]),
  );
  for (const [name, first, second, most] of rows) printTarget(`${name}: within ${most} times`, second / first <= most);
}

/** An organization with that many members, who are all in its directory and in one group. Every id is the size. */
async function seed(size: number): Promise<void> {
  const each = `FROM generate_series(1, ${size}) n`;
  const [id, email] = [`md5('${size} ' || n)::uuid::text`, `'user' || n || '@c${size}.example'`];
  await pool().query(
    `INSERT INTO "Organization" (id, slug, name) VALUES ('${size}', 'c${size}', 'Company');
     INSERT INTO "Domain" ("organizationId", name, "verifiedName", token) VALUES ('${size}', 'c${size}.example', 'c${size}.example', '');
     INSERT INTO "ScimDirectory" ("organizationId", "userCount", "activeCount") VALUES ('${size}', ${size}, ${size});
     INSERT INTO "ScimToken" (id, "organizationId", hash, ending, "createdBy") VALUES ('${size}', '${size}', '${hashToken(`lys_${size}`)}', '', 'cli');
     INSERT INTO "ScimGroup" (id, "organizationId", "displayName", "nameKey") VALUES ('${size}', '${size}', 'All', 'all');
     SET LOCAL session_replication_role = replica;
     INSERT INTO "User" (id, email) SELECT ${id}, ${email} ${each};
     INSERT INTO "Member" ("organizationId", "userId", role) SELECT '${size}', ${id}, 'member' ${each};
     INSERT INTO "ScimUser" (id, "organizationId", "nameKey", email, active, attributes, "userId")
       SELECT ${id}, '${size}', ${email}, ${email}, true, json_build_object('userName', ${email}), ${id} ${each};
     INSERT INTO "ScimGroupMember" ("groupId", "entryId") SELECT '${size}', ${id} ${each}`,
  );
}
