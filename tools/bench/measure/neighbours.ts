import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { config } from "#owner/lanyard.config";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { addDeliveries } from "@/lib/jobs/events/outbox";
import { keepAlive } from "@/lib/jobs/keep-alive";
import { enqueue } from "@/lib/jobs/queue/enqueue";
import { work, workOnce } from "@/lib/jobs/queue/worker";
import { rereadClaims } from "@/lib/jobs/reread-claims";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db, pool } from "@/lib/platform/db/client";
import { sealToken } from "@/lib/tokens/accounts/grant";
import { personOf } from "../apps/app";
import { runHere } from "../apps/lanyard";
import { seedGrants } from "../lab/grants";
import type { Lab } from "../lab/lab";
import { printTable, printTarget, whole } from "../lab/report";

type StandIn = Awaited<ReturnType<typeof startStandIn>>;

/** How fast sound work goes, alone and beside a bad neighbour. The worker's and the cron route's loops run in here. */
export async function neighbours(lab: Lab): Promise<undefined> {
  const [good, bad] = [lab.keep(await startStandIn()), lab.keep(await startStandIn())];
  const mail = { SMTP_URL: "", MAIL_FROM: "bench@example.com" };
  const url = await runHere(lab, good, { ...bad.env("BAD"), ...mail });
  const count = lab.quick ? 100 : 1_000;

  let [done, hanging] = [0, Promise.resolve()];
  good.always("userinfo", { delayMs: 10, wait: () => done++ });
  good.always("refresh", { delayMs: 10, wait: () => done++ });
  for (const endpoint of ["userinfo", "refresh"]) bad.always(endpoint, { wait: () => hanging });
  config.mailService = { name: "Hanging", send: () => hanging };
  config.events = { signedIn: ({ user }) => (user.id.startsWith("bad") ? hanging : sleep(10).then(() => done++)) };

  const jobs = [rereadClaims, keepAlive].map((job) => ({ ...job, cron: undefined }));

  async function rateOf(loop: typeof work | typeof workOnce, seed: () => Promise<unknown>): Promise<number> {
    await pool().query(`TRUNCATE "Delivery", "JobCursor", "User", pgboss.job CASCADE`);
    await seed();
    await pool().query(`ANALYZE "Delivery", "Account"`);
    let release = () => {};
    hanging = new Promise((resolve) => {
      release = resolve;
    });
    done = 0;
    const [stop, started] = [new AbortController(), Date.now()];
    const ended = loop(jobs, stop.signal);
    while (done < count && Date.now() - started < 28_000) await sleep(10);
    const rate = done / ((Date.now() - started) / 1000);
    stop.abort();
    release();
    await ended.then(finishBackgroundWork);
    assert.ok(done <= count, "Something was done twice.");
    return rate;
  }

  const events = (badShare = 0) => seedEvents(count, badShare);
  const claims = () => seedAccounts(good, "acme", count).then(() => enqueue(rereadClaims));
  const refreshes = () => seedGrants(url, good, count).then(() => enqueue(keepAlive));
  const cases: [string, () => Promise<unknown>, () => Promise<unknown>][] = [
    ["Events, beside mail that hangs", events, () => seedNotices(count / 10).then(() => events())],
    ["Events, beside a handler that hangs for 5% of users", events, () => events(0.05)],
    ["Events, beside 45,000 behind failed ones", events, () => seedBlocked(45_000).then(() => events())],
    ["Claims, beside a provider that hangs", claims, () => seedAccounts(bad, "bad", count / 5).then(claims)],
    [
      "Refreshes, beside 5% at a provider that hangs",
      refreshes,
      () => seedGrants(url, bad, count / 20, "bad").then(refreshes),
    ],
  ];

  for (const seed of [events, claims, refreshes]) await rateOf(workOnce, seed); // To warm up.
  const rows = [];
  let lowest = Infinity;
  for (const [name, alone, beside] of cases) {
    const cells = [name];
    for (const loop of [work, workOnce]) {
      const [usual, rate] = [await rateOf(loop, alone), await rateOf(loop, beside)];
      cells.push(`${whole(rate)} of ${whole(usual)} (${(rate / usual).toFixed(2)})`);
      lowest = Math.min(lowest, rate / usual);
    }
    rows.push(cells);
  }
  printTable(["A second, of the rate alone", "In a worker", "On the cron route"], rows);
  printTarget("each keeps half its rate", lowest >= 0.5);
}

function seedEvents(count: number, badShare: number) {
  return db().$transaction(async (tx) => {
    const add = (id: string) =>
      addDeliveries(tx, { event: "signedIn", userId: id, data: { user: { id } } }, ["config"]);
    for (let number = 0; number < count; number++) {
      await add(`good ${number}`);
      if (number % (1 / badShare) === 0 && badShare > 0) await add(`bad ${number}`);
    }
  });
}

async function seedNotices(count: number): Promise<void> {
  const data = { to: "someone@example.com", kind: "password_changed", locale: "en" };
  for (let left = count; left > 0; left--) await addDeliveries(db(), { event: "notice", userId: null, data }, ["mail"]);
}

/** Of each of 100 users, the first event has failed and waits for its next try. */
async function seedBlocked(count: number): Promise<void> {
  await pool().query(
    `INSERT INTO "Delivery" (id, "eventId", event, handler, "userId", data, "dueAt")
     SELECT n, n, 'signedIn', 'config', 'failed ' || n % 100, repeat('x', 300),
       now() + CASE WHEN n <= 100 THEN interval '1 hour' ELSE interval '-1 hour' END
     FROM generate_series(1, $1::int) AS n`,
    [count],
  );
}

async function seedAccounts(standIn: StandIn, provider: string, count: number): Promise<void> {
  const data = [];
  standIn.options.kind = "oauth2"; // Spares signing ID tokens that nobody reads.
  for (let number = 0; number < count; number++) {
    const [id, person] = [`${provider} ${number}`, personOf(number)];
    const access_token = sealToken(id, "access_token", String((await standIn.mintTokens(person)).access_token));
    const identity = { type: "oidc", provider, providerAccountId: person.sub, issuer: standIn.url };
    data.push({ id, userId: id, ...identity, access_token, claimsReadAt: new Date(0) });
  }
  standIn.options.kind = "oidc";
  await db().user.createMany({ data: data.map(({ id }) => ({ id })) });
  await db().account.createMany({ data });
}
