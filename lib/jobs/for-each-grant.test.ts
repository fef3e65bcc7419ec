import { setTimeout as sleep } from "node:timers/promises";
import { beforeEach, expect, test } from "vitest";
import { queueSchema } from "@/lib/jobs/queue/boss";
import { enqueue } from "@/lib/jobs/queue/enqueue";
import { defineJob } from "@/lib/jobs/queue/job";
import { runNext } from "@/lib/jobs/queue/run";
import { drain, workOnce } from "@/lib/jobs/queue/worker";
import { db } from "@/lib/platform/db/client";
import { useStandIn } from "@/lib/testing/world";
import { forEachGrant, forEachGrantAt } from "./for-each-grant";

const never = new AbortController().signal;
const ids = Array.from({ length: 230 }, (_, index) => `account-${String(index).padStart(3, "0")}`);

beforeEach(async () => {
  await useStandIn();
  await db().user.deleteMany();
  const { id: userId } = await db().user.create({ data: {} });
  const account = (id: string, more = {}) => {
    const identity = { type: "oidc", provider: "acme", providerAccountId: id, issuer: "https://acme.example" };
    return { id, userId, ...identity, refresh_token: "never opened here", ...more };
  };
  const passedOver = [
    account("dead", { deadAt: new Date() }),
    account("tokenless", { refresh_token: null }),
    account("elsewhere", { provider: "other" }),
  ];
  await db().account.createMany({ data: [...ids.map((id) => account(id)), ...passedOver] });
});

test("each live grant of the provider is visited once, a bounded number at a time, past any failure", async () => {
  const visited: string[] = [];
  let [active, most] = [0, 0];
  async function visit({ accountId }: { accountId: string }) {
    visited.push(accountId);
    most = Math.max(most, ++active);
    await sleep(1);
    active -= 1;
    if (accountId.endsWith("07")) throw new Error("This one fails.");
  }
  expect(await forEachGrant("acme", visit, { concurrency: 7 })).toEqual({ done: 227, failed: 3 });
  expect(visited).toEqual(ids);
  expect(most).toBe(7);
});

test("a provider that hangs in every lane holds up no other", async () => {
  await db().account.updateMany({ where: { id: { in: ids.slice(0, 30) } }, data: { provider: "hanging" } });
  let [visited, hanging, answer] = [0, 0, () => {}];
  const answered = new Promise((resolve) => {
    answer = resolve;
  });
  const walked = forEachGrantAt(["hanging", "acme"], (_grant, id) =>
    id === "acme" ? visited++ : ++hanging && answered,
  );
  await expect.poll(() => visited).toBe(200);
  expect(hanging).toBe(10);
  answer();
  expect(await walked).toEqual({ done: 230, failed: 0 });
});

test("a provider that is not set up has no grants", async () => {
  expect(await forEachGrant("other", () => {})).toEqual({ done: 0, failed: 0 });
});

test("a run that is cut short again and again visits nobody twice, and the next run starts afresh", async () => {
  let budget = new AbortController();
  let visited: string[] = [];
  const visit = ({ accountId }: { accountId: string }) => visited.push(accountId) % 130 === 0 && budget.abort();
  const job = defineJob({
    name: "two-walks",
    async run() {
      await forEachGrant("acme", visit);
      await forEachGrant("acme", visit);
    },
  });

  for (const _run of ["first", "second"]) {
    visited = [];
    await enqueue(job);
    const outcomes = [];
    for (let call = 0; call < 4; call++) {
      budget = new AbortController();
      outcomes.push((await workOnce([job], budget.signal))[job.name]);
    }
    expect(outcomes).toEqual(["cut_short", "cut_short", "cut_short", "done"]);
    expect(visited).toEqual([...ids, ...ids]);
  }
});

test("a run that has failed for good does not make the next one skip anybody", async () => {
  let visits = 0;
  const job = defineJob({
    name: "fails-at-the-end",
    async run() {
      await forEachGrant("acme", () => visits++);
      throw new Error("No luck.");
    },
  });
  await enqueue(job);
  await db().$executeRawUnsafe(`UPDATE ${queueSchema()}.job SET retry_limit = 0`);
  await workOnce([job], never);
  await enqueue(job);
  await workOnce([job], never);
  expect(visits).toBe(2 * ids.length);
});

test("workers share a shared job, and visit each grant once although one of them stops", async () => {
  const visited = [];
  const stopping = new AbortController();
  const mine = [[], []];
  const jobOf = (worker) =>
    defineJob({
      name: "shared-walk",
      shared: true,
      run: () =>
        forEachGrant("acme", async ({ accountId }) => {
          visited.push(accountId);
          if (mine[worker].push(accountId) === 25 && worker === 0) stopping.abort();
          await sleep(5);
        }),
    });
  await enqueue(jobOf(0));
  await runNext(jobOf(0), never);
  expect(visited).toEqual([]);
  await Promise.all([drain(jobOf(0), stopping.signal), drain(jobOf(1), never)]);
  await drain(jobOf(1), never);
  expect(visited.toSorted()).toEqual(ids);
  expect(mine.map((each) => each.length > 0)).toEqual([true, true]);
  expect(await db().jobCursor.count({ where: { job: { startsWith: "shared-walk" } } })).toBe(0);
});

test("a run that began before its job was shared goes on from its place", async () => {
  const visited = [];
  const run = () => forEachGrant("acme", ({ accountId }) => visited.push(accountId));
  const job = defineJob({ name: "begun-whole", shared: true, run });
  await db().jobCursor.create({ data: { job: job.name, walk: "acme 1", accountId: ids[99] } });
  await enqueue(job);
  await workOnce([job], never);
  expect(visited).toEqual(ids.slice(100));
});
