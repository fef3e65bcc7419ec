import { execFile, fork } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";
import { renderToStaticMarkup } from "react-dom/server";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { checkDeliveries } from "@/lib/cli/doctor/database";
import { freePort, loopback } from "@/lib/dev/ports";
import { features } from "@/lib/features/list";
import { workOnce } from "@/lib/jobs/queue/worker";
import { sweep } from "@/lib/jobs/sweep";
import { FailedDeliveries } from "@/lib/pages/admin/failed-deliveries";
import { finishBackgroundWork } from "@/lib/platform/background";
import { settings } from "@/lib/platform/config/settings";
import { rekey } from "@/lib/platform/crypto/rekey";
import { db } from "@/lib/platform/db/client";
import { setClaim } from "@/lib/sessions/claims/app-claims";
import { signedInBrowser } from "@/lib/testing/browser-session";
import { makeUpSession } from "@/lib/testing/made-up-user";
import { testSettings } from "@/lib/testing/settings";
import { useConfig, useInbox, useSettings, useStandIn } from "@/lib/testing/world";
import { t } from "@/lib/texts";
import { deleteUser } from "@/lib/users/delete";
import { deliverDue } from "./deliver";
import { emit } from "./emit";
import { discardFailure, listFailures, retryFailures } from "./failures";
import { addDeliveries } from "./outbox";

const inbox = useInbox();
const never = new AbortController().signal;
const daysAgo = (days) => new Date(Date.now() - days * 24 * 60 * 60_000);
const skipPause = () => db().delivery.updateMany({ where: { dueAt: { not: null } }, data: { dueAt: daysAgo(1) } });

let user;

beforeEach(async () => {
  await finishBackgroundWork();
  await db().delivery.deleteMany();
  ({ user } = await makeUpSession());
});

/** A handler that notes its calls, and throws the first `failures` times. */
function flaky(failures = 0, calls = []) {
  function handler(event) {
    calls.push(event);
    if (handler.failures-- > 0) throw new Error(`No customer for ${event.user.email}.`);
  }
  return Object.assign(handler, { calls, failures });
}

async function change(value = "pro") {
  await setClaim(user.id, "plan", value);
  await finishBackgroundWork();
}

/** With no jobs, as for a jobs.ts that knows nothing of events. */
async function retry() {
  await skipPause();
  await workOnce([], never);
}

async function giveUp() {
  await db().delivery.updateMany({ data: { createdAt: daysAgo(3) } });
  await retry();
}

test("an event that nothing handles does not touch the database", async () => {
  useConfig({ events: {} });
  const tx = new Proxy({}, { get: () => expect.unreachable("The transaction was used.") });
  await expect(emit(tx, "emailChanged", user.id, { previousEmail: null })).resolves.toBeUndefined();
});

test("a change that rolls back sends nothing", async () => {
  const claimsChanged = flaky();
  useConfig({ events: { claimsChanged } });
  const work = db().$transaction((tx) => setClaim(user.id, "plan", "pro", tx).then(() => Promise.reject("Undone.")));
  await expect(work).rejects.toBe("Undone.");
  await retry();
  expect(claimsChanged.calls).toEqual([]);
});

test("only the handler that failed is tried again, after its pause, with the same id", async () => {
  const [owners, ofFeature] = [flaky(1), flaky()];
  features.crm = { load: async () => ({ feature: { name: "crm", events: { claimsChanged: ofFeature } } }) };
  onTestFinished(() => delete features.crm);
  useConfig({ events: { claimsChanged: owners }, features: { crm: true } });
  await change();
  await workOnce([], never);
  expect(owners.calls).toHaveLength(1);

  await skipPause();
  await Promise.all([1, 2, 3, 4].map(() => deliverDue(never)));
  expect(ofFeature.calls).toHaveLength(1);
  expect(owners.calls.map(({ id }) => id)).toEqual([ofFeature.calls[0].id, ofFeature.calls[0].id]);
  expect(await db().delivery.count()).toBe(0);
});

test("a sign-up neither waits for a handler nor fails with it", async () => {
  let fail;
  useConfig({ events: { userCreated: () => new Promise((_, reject) => (fail = reject)) } });
  const browser = await signedInBrowser(await useStandIn());
  await expect.poll(() => fail).toBeDefined();
  fail(new Error("Down."));
  await finishBackgroundWork();
  expect(await listFailures(10)).toMatchObject([{ userId: await browser.userId(), tries: 1, error: "Down." }]);
});

test("userDeleted waits for an earlier event's retry, and other users do not", async () => {
  const calls = [];
  useConfig({ events: { claimsChanged: flaky(1, calls), userDeleted: flaky(0, calls) } });
  const { user: other } = await makeUpSession();
  await change();
  for (const { id } of [user, other]) await deleteUser(id, {});
  await finishBackgroundWork();
  await retry();
  expect(calls.map((event) => [event.user.id, "accounts" in event])).toEqual([
    [user.id, false],
    [other.id, true],
    [user.id, false],
    [user.id, true],
  ]);
});

test("userDeleted does not wait for an event whose handler needs the deleted user's row", async () => {
  const userDeleted = flaky();
  useConfig({ events: { claimsChanged: flaky(1), userDeleted } });
  await change();
  await deleteUser(user.id, {});
  await finishBackgroundWork();
  useConfig({ events: { claimsChanged: () => setClaim(user.id, "customer", 7), userDeleted } });
  await retry();
  expect(userDeleted.calls).toHaveLength(1);
  expect(await db().delivery.count()).toBe(0);
});

test("a handler that hangs fails at its deadline, and no try starts beside it", async () => {
  useConfig({ events: { claimsChanged: flaky(1) } });
  await change();
  const hung = [];
  useConfig({ events: { claimsChanged: ({ signal }) => new Promise((end) => hung.push({ signal, end })) } });
  await skipPause();
  await deliverDue(never, 10);
  expect(await listFailures(10)).toMatchObject([{ error: expect.stringContaining("did not end") }]);
  expect(await retryFailures()).toEqual({ found: 1, left: 1 });
  expect(hung.map(({ signal }) => signal.aborted)).toEqual([true]);
  hung[0].end();
  await expect.poll(() => db().delivery.count()).toBe(0);
});

test.each(["mail", "config"])("deliveries to %s that hang hold up no other user's event", async (handler) => {
  let [hanging, delivered, release] = [0, 0, () => {}];
  const released = new Promise((resolve) => (release = resolve));
  const hang = () => ++hanging && released;
  useSettings({ SMTP_URL: "" });
  useConfig({
    mailService: { name: "Hanging", send: hang },
    events: { claimsChanged: (event) => (event.hangs ? hang() : delivered++) },
  });
  const data = { hangs: true, to: user.email, kind: "password_changed" };
  for (let count = 0; count < 25; count++) {
    const event =
      handler === "mail" ? { event: "notice", userId: null } : { event: "claimsChanged", userId: `${count}` };
    await addDeliveries(db(), { ...event, data }, [handler]);
  }
  for (let count = 0; count < 60; count++) {
    await addDeliveries(db(), { event: "claimsChanged", userId: user.id, data: {} }, ["config"]);
  }

  const run = deliverDue(never);
  await expect.poll(() => [delivered, hanging]).toEqual([60, handler === "mail" ? 10 : 25]);
  expect(await listFailures(1)).toEqual([]);
  release();
  await run;
  expect(await db().delivery.count()).toBe(0);
});

test("a delivery is given up after three days, holds up no other, and can be retried by hand", async () => {
  const claimsChanged = flaky(2);
  useConfig({ events: { claimsChanged } });
  await change("first");
  await change("second");
  expect(await checkDeliveries()).toMatchObject([{ text: expect.stringContaining("tried again: 1") }]);
  await giveUp();
  await retry();
  expect(claimsChanged.calls.map(({ claims }) => claims.plan)).toEqual(["first", "first", "second"]);
  expect(await checkDeliveries()).toMatchObject([{ text: expect.stringContaining("given up: 1") }]);
  expect(renderToStaticMarkup(await FailedDeliveries({ t }))).toMatch(/claimsChanged.*Given up.*No customer/);

  const [{ id }] = await listFailures(10);
  expect(await retryFailures("another")).toEqual({ found: 0, left: 0 });
  expect(await retryFailures(id)).toEqual({ found: 1, left: 0 });
  expect(await checkDeliveries()).toEqual([]);
  expect(await FailedDeliveries({ t })).toBeNull();
});

test.each([
  ["its user's deletion", () => deleteUser(user.id, {}).then(finishBackgroundWork)],
  ["discarding", async () => discardFailure((await listFailures(1))[0].id)],
  [
    "the sweep, after 30 days",
    async () => {
      await db().delivery.updateMany({ data: { createdAt: daysAgo(31) } });
      await sweep.run({ signal: never });
    },
  ],
])("what was given up goes with %s", async (_, remove) => {
  useConfig({ events: { claimsChanged: flaky(Infinity), userDeleted() {} } });
  await change();
  await giveUp();
  await sweep.run({ signal: never });
  expect(await listFailures(10)).toMatchObject([{ nextTry: null }]);
  await remove();
  expect(await db().delivery.count()).toBe(0);
});

test("an event and its error are stored encrypted, and outlast a change of keys", async () => {
  const claimsChanged = flaky(1);
  useConfig({ events: { claimsChanged } });
  await change();
  expect(Object.values(await db().delivery.findFirstOrThrow()).join()).not.toContain(user.email);

  const newKey = "a-newer-key-for-tests-only-0123456789abcdef";
  useSettings({ AUTH_TOKEN_KEYS: `${newKey},${testSettings.AUTH_TOKEN_KEYS}` });
  await rekey(() => {});
  useSettings({ AUTH_TOKEN_KEYS: newKey });
  expect(await listFailures(10)).toMatchObject([{ error: `No customer for ${user.email}.` }]);
  await retry();
  expect(claimsChanged.calls[1].user.email).toBe(user.email);
});

test("a notice outlasts an outage of mail, and `lanyard events retry` sends it", async () => {
  const { SMTP_URL } = settings();
  useSettings({ SMTP_URL: `smtp://${loopback}:${await freePort()}` });
  expect(await deleteUser(user.id, {})).toEqual({ ok: true });
  expect(await inbox.mails(user.email)).toEqual([]);

  useSettings({ SMTP_URL });
  const { stdout } = await promisify(execFile)(process.execPath, ["lib/cli/lanyard.js", "events", "retry"]);
  expect(stdout).toContain("Delivered 1 of 1.");
  expect(await inbox.mails(user.email)).toHaveLength(1);
});

// The embedded database has one backend, which the open transaction would hold.
test.runIf(process.env.TEST_DATABASE_URL)(
  "a killed process loses no event, and sends none that it had not committed",
  async () => {
    const child = fork("tools/testing/event-process.ts", [user.id], { execArgv: ["--import", "tsx"] });
    onTestFinished(() => child.kill("SIGKILL"));
    const [id] = await once(child, "message");
    child.kill("SIGKILL");
    await once(child, "exit");

    const claimsChanged = flaky();
    useConfig({ events: { claimsChanged } });
    await retry();
    expect(claimsChanged.calls).toEqual([]);
    await db().delivery.updateMany({ data: { leasedUntil: daysAgo(1) } });
    expect(await checkDeliveries()).toMatchObject([{ text: expect.stringContaining("overdue: 1") }]);
    await retry();
    expect(claimsChanged.calls).toMatchObject([{ id, claims: { plan: "committed" } }]);
  },
);
