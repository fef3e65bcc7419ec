import assert from "node:assert/strict";
import type { StandIn } from "@/lib/dev/stand-ins/engine";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { query } from "@/lib/platform/db/query";
import { signIn } from "../apps/field";
import { lanyardSettings, startLanyard } from "../apps/lanyard";
import { seededCookie, seedUsers } from "../apps/seed-users";
import { Browser } from "../lab/browser";
import type { Lab } from "../lab/lab";
import { interleave, type Summary } from "../lab/load";
import { printTable, printTarget, whole } from "../lab/report";

const FEW_MEMBERS = 100;

const pages = [
  { name: "a guarded page", path: "", shows: "Measured Ltd" },
  { name: "the members page", path: "/members", shows: "Colleague 49" },
];

/** An owner's pages beside 1,000 organizations and beside 100,000, and with 100 members and with 10,000. */
export async function organizations(lab: Lab): Promise<undefined> {
  const [few, many, manyMembers] = lab.quick ? [10, 1_000, 200] : [1_000, 100_000, 10_000];
  const provider = lab.keep(await startStandIn());
  const sites = [
    await populate(lab, provider, few, FEW_MEMBERS),
    await populate(lab, provider, many, FEW_MEMBERS),
    await populate(lab, provider, few, manyMembers),
  ];

  const rows = [];
  for (const { name, path, shows } of pages) {
    const works = sites.map(({ server, owner }) => ({
      server,
      run: async () => assert.ok((await owner.get(`/orgs/measured${path}`)).body.includes(shows), `No ${shows}.`),
    }));
    const load = { clients: 2, rounds: 10, seconds: 0.4, warmUp: 120 };
    const [base, ...others] = (await interleave(lab, works, load)) as [Summary, Summary, Summary];
    rows.push({ name, ms: base.ms, others: others.map(({ ms }) => ({ ms, ratio: ms / base.ms })) });
  }
  printTable(
    [
      "work",
      `${whole(few)} organizations, ${FEW_MEMBERS} members, ms`,
      ...[`${whole(many)} organizations, ms`, "ratio", `${whole(manyMembers)} members, ms`, "ratio"],
    ],
    rows.map(({ name, ms, others }) => [
      name,
      ...[ms, ...others.flatMap((each) => [each.ms, each.ratio])].map((figure) => figure.toFixed(2)),
    ]),
  );
  printTarget(
    "within 1.25 times the time",
    rows.every(({ others }) => others.every(({ ratio }) => ratio <= 1.25)),
  );
}

/** Each organization has an owner of its own, and the measured one has `members` in all. */
async function populate(lab: Lab, provider: StandIn, count: number, members: number) {
  const settings = {
    ...(await lanyardSettings(lab, provider)),
    AUTH_ACME_EXPOSE_TOKEN: "false",
    BENCH_FEATURES: "on",
  };
  const app = await startLanyard(lab, settings);
  await signIn(app, provider, 0);
  await seedUsers(settings.DATABASE_URL, 1);

  const id = (kind: string) => `md5('${kind}' || n)::uuid::text`;
  const [others, colleagues] = [count, members].map((last) => `generate_series(1, ${last - 1}) n`);
  // Rows go in unchecked, to save time.
  await query(
    settings.DATABASE_URL,
    `SET session_replication_role = replica;
     INSERT INTO "User" (id, email) SELECT ${id("owner")}, 'owner' || n || '@example.com' FROM ${others};
     INSERT INTO "Organization" (id, slug, name) SELECT ${id("org")}, 'org-' || n, 'Company ' || n FROM ${others};
     INSERT INTO "Member" ("organizationId", "userId", role) SELECT ${id("org")}, ${id("owner")}, 'owner' FROM ${others};

     INSERT INTO "Organization" (id, slug, name) VALUES ('measured', 'measured', 'Measured Ltd');
     INSERT INTO "Member" ("organizationId", "userId", role)
       SELECT 'measured', id, 'owner' FROM "User" WHERE email = 'user1@example.com';
     INSERT INTO "User" (id, name, email)
       SELECT ${id("colleague")}, 'Colleague ' || n, 'colleague' || n || '@example.com' FROM ${colleagues};
     INSERT INTO "Member" ("organizationId", "userId", role, "createdAt")
       SELECT 'measured', ${id("colleague")}, 'member', now() + n * interval '1 second' FROM ${colleagues}`,
  );
  await query(settings.DATABASE_URL, "VACUUM ANALYZE");
  return { server: app.server, owner: new Browser(app.server, new Map([["lanyard.session", seededCookie(1)]])) };
}
