import assert from "node:assert/strict";
import type { StandIn } from "@/lib/dev/stand-ins/engine";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { query } from "@/lib/platform/db/query";
import { expectSignedIn } from "../apps/app";
import { signIn } from "../apps/field";
import { lanyardSettings, startLanyard } from "../apps/lanyard";
import { seededCookie, seedUsers } from "../apps/seed-users";
import { Browser } from "../lab/browser";
import type { Lab } from "../lab/lab";
import { drive, interleave, type Summary } from "../lab/load";
import { printTable, printTarget, whole } from "../lab/report";

/** The same work beside 10,000 users and beside 1,000,000. In both, 10,000 are active, spread over the tables. */
export async function scale(lab: Lab): Promise<undefined> {
  const [few, many] = lab.quick ? [100, 1_000] : [10_000, 1_000_000];
  const provider = lab.keep(await startStandIn());
  const small = await populate(lab, provider, few, few);
  const large = await populate(lab, provider, many, few);

  const rows = [];
  for (const name of Object.keys(small.runs) as (keyof typeof small.runs)[]) {
    const warmUp = name === "session read" ? 10_000 : 300;
    const works = [small, large].map(({ server, runs }) => ({ server, run: runs[name] }));
    const load = { clients: 4, rounds: 15, seconds: 1, warmUp };
    const [before, after] = (await interleave(lab, works, load)) as [Summary, Summary];
    rows.push({ name, before, after, ratio: after.ms / before.ms });
  }
  printTable(
    ["work", `${whole(few)} users, ms`, `${whole(many)} users, ms`, "ratio", "PostgreSQL's processor time, ms"],
    rows.map(({ name, before, after, ratio }) => [
      name,
      ...[before.ms, after.ms, ratio].map((figure) => figure.toFixed(2)),
      `${before.database.toFixed(2)} and ${after.database.toFixed(2)}`,
    ]),
  );
  printTarget(
    "within 1.25 times the time",
    rows.every(({ ratio }) => ratio <= 1.25),
  );

  const cold = await drive(lab, { server: large.server, run: large.readAnyone }, { clients: 32, count: few });
  const spent = `${cold.database.toFixed(2)} ms of PostgreSQL's time each`;
  console.log(`\nReads that are each a session's first for a minute: ${whole(cold.rate)} a second, ${spent}.`);
  await printSizes(large.url, many);
}

async function populate(lab: Lab, provider: StandIn, users: number, active: number) {
  const settings = { ...(await lanyardSettings(lab, provider)), AUTH_ACME_EXPOSE_TOKEN: "false" };
  const app = await startLanyard(lab, settings);
  const admin = await signIn(app, provider, 0);
  await seedUsers(settings.DATABASE_URL, users);
  await query(settings.DATABASE_URL, `UPDATE "User" SET roles = '{Admin}' WHERE id = $1`, [admin.session.user.id]);

  function read(number: number) {
    const browser = new Browser(app.server, new Map([["lanyard.session", seededCookie(number)]]));
    return expectSignedIn(app, browser, `user${number}@example.com`);
  }

  async function search(text: string, found: string) {
    assert.ok((await admin.browser.get(`/admin?q=${text}`)).body.includes(found), `A search missed ${text}.`);
  }

  const activeUser = (turn: number) => ((turn % active) + 1) * (users / active);
  const emailOf = (turn: number) => `user${activeUser(turn)}@example.com`;
  const runs = {
    "session read": (turn: number) => read(activeUser(turn)),
    "sign-in": (turn: number) => signIn(app, provider, activeUser(turn)),
    "search by address": (turn: number) => search(`user${activeUser(turn)}@`, emailOf(turn)),
    "search by a rare name": (turn: number) => search(`Holt${activeUser(turn)}`, emailOf(turn)),
    "search by a name that 1 in 50 has": () => search("Anna", "Mira Anna Holt"),
    "search by a name that all have": () => search("Mira", "Mira Holt"),
  };
  const readAnyone = (turn: number) => read((turn % users) + 1);
  return { server: app.server, url: settings.DATABASE_URL, runs, readAnyone };
}

async function printSizes(url: string, users: number): Promise<void> {
  const tables = await query<{ name: string; rows: string; indexes: string }>(
    url,
    `SELECT name, pg_table_size(quote_ident(name)) AS rows, pg_indexes_size(quote_ident(name)) AS indexes
     FROM unnest('{User,Account,AccountClaim,Session}'::text[]) name`,
  );
  printTable(
    ["bytes for each user", "rows", "indexes"],
    tables.map(({ name, rows, indexes }) => [
      `\`${name}\``,
      whole(Number(rows) / users),
      whole(Number(indexes) / users),
    ]),
  );
}
