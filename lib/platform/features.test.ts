import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { prerender } from "react-dom/static";
import { describe, expect, onTestFinished, test } from "vitest";
import * as z from "zod";
import { jobs } from "#owner/jobs";
import { db, defineJob, encryptedColumn, exportUser, refuse, refused, table } from "@/lib";
import { requireFeature } from "@/lib/auth";
import { checkEncryption } from "@/lib/cli/doctor/encryption";
import { allJobs } from "@/lib/jobs/all-jobs";
import { countOldValues, rekey } from "@/lib/platform/crypto/rekey";
import { pool } from "@/lib/platform/db/client";
import { settingsProblems } from "@/lib/providers/check-settings";
import { signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useSettings, useStandIn } from "@/lib/testing/world";
import { FeatureCards } from "@/lib/ui/feature-cards";
import { useFeature } from "@/tools/testing/features";
import { missSchedules } from "@/tools/testing/schedules";
import { activeFeatures, featureOptions, featureRoute } from "./features";

const cardsOf = async (page) =>
  new Response((await prerender(await FeatureCards({ page, userId: "u1" }))).prelude).text();

test("a feature that is off is not imported, and its pages and routes answer 404", async () => {
  const listed = useFeature({ name: "probe" }, false);
  const userId = await (await signInAs()).userId();
  await Promise.all([allJobs(), exportUser(userId), cardsOf("security")]);
  expect(listed.loads).toBe(0);

  const get = () => featureRoute("probe", () => new Response("Hello"))(new Request("http://localhost/probe"));
  expect((await get()).status).toBe(404);
  expect(() => requireFeature("probe")).toThrow("404");

  useConfig({ features: { probe: true } });
  expect(await (await get()).text()).toBe("Hello");
  expect(() => requireFeature("probe")).not.toThrow();
});

test("an unknown name stops the start, even if it is turned off", async () => {
  useConfig({ features: { porbe: false } });
  expect(settingsProblems()).toEqual([expect.stringContaining("features.porbe in lanyard.config.ts is not a feature")]);
  await expect(activeFeatures()).rejects.toThrow("features.porbe");
});

test("options get their defaults, and a wrong one is named", async () => {
  const options = z.strictObject({ most: z.number().default(5) });
  useFeature({ name: "probe" }, true, options);
  expect(featureOptions("probe", options)).toEqual({ most: 5 });
  useConfig({ features: { probe: { most: 2 } } });
  expect(featureOptions("probe", options)).toEqual({ most: 2 });
  useConfig({ features: { probe: { mots: 2 } } });
  await expect(activeFeatures()).rejects.toThrow(/features\.probe .* is wrong.*mots/s);
});

test("a stage refuses before anything is recorded", async () => {
  const acme = await useStandIn();
  let isOpen = false;
  useFeature({ name: "probe", stages: [() => (isOpen ? undefined : refused(refuse("not_admitted")))] });
  const users = await db().user.count();

  const browser = new TestBrowser();
  expect((await browser.signIn(acme)).query.error).toBe("not_admitted");
  expect(await db().user.count()).toBe(users);

  isOpen = true;
  await browser.signIn(acme);
  const userId = await browser.userId();

  isOpen = false;
  const second = new TestBrowser();
  await second.signIn(acme);
  expect(await second.session()).toBeNull();
  expect(await db().auditEvent.count({ where: { type: "sign_in_refused", userId } })).toBe(1);
});

test("the cron route runs a feature's job, unless jobs.ts has one of that name", async () => {
  let runs = 0;
  const job = defineJob({ name: "probe", cron: "0 0 1 1 *", run: () => runs++ });
  useFeature({ name: "probe", jobs: async () => [job] });
  useSettings({ CRON_SECRET: "a-secret-for-the-scheduler" });
  await missSchedules("probe");
  await new TestBrowser({ authorization: "Bearer a-secret-for-the-scheduler" }).fetch("/api/cron");
  expect(runs).toBe(1);

  const nightly = { ...job, cron: "0 5 * * *" };
  jobs.push(nightly);
  expect((await allJobs().finally(() => jobs.pop())).filter(({ name }) => name === "probe")).toEqual([nightly]);
});

test("a card is drawn on its own page only", async () => {
  useFeature({ name: "probe", cards: { security: async () => async (props) => `Card of ${props.userId}` } });
  expect(await cardsOf("security")).toContain("Card of u1");
  expect(await cardsOf("adminUser")).not.toContain("Card of");
});

describe("the download", () => {
  test("has a feature's part, with its pages as one list", async () => {
    async function* pages() {
      yield [{ id: 1n }];
      yield [{ id: 2n }];
    }
    useFeature({ name: "probe", exportUser: async (userId) => ({ probeOf: userId, probes: pages() }) });
    const browser = await signInAs();
    const userId = await browser.userId();
    const { response } = await browser.post("/security/download");
    expect(await response.json()).toMatchObject({ id: userId, probeOf: userId, probes: [{ id: "1" }, { id: "2" }] });
    expect((await exportUser(userId)).probes).toEqual([{ id: 1n }, { id: 2n }]);
  });

  test("refuses a part that would hide another", async () => {
    useFeature({ name: "probe", exportUser: async () => ({ sessions: [] }) });
    await expect(exportUser(await (await signInAs()).userId())).rejects.toThrow('probe adds "sessions"');
  });
});

test.each([
  ["integer", [9, 10]],
  ["uuid", [crypto.randomUUID(), crypto.randomUUID()]],
  ["text", ["", "a"]],
])("rekeying and doctor cover a feature that is off, whose ids are of type %s", async (type, ids) => {
  const [oldKey, newKey] = [process.env.AUTH_TOKEN_KEYS, "a-newer-key-of-at-least-32-characters"];
  const name = `Probe_${type}`;
  const secret = encryptedColumn({ table: name, column: "secret", id: "key" });
  useFeature({ name: "probe", encryptedColumns: [secret] }, false);
  expect(await checkEncryption()).toMatchObject([{ level: "fault", text: expect.stringContaining(name) }]);

  await db().user.deleteMany();
  await db().attempt.deleteMany();
  await pool().query(`CREATE TABLE ${table(name)} (key ${type} PRIMARY KEY, secret text)`);
  onTestFinished(() => pool().query(`DROP TABLE ${table(name)}`));
  for (const id of ids)
    await pool().query(`INSERT INTO ${table(name)} VALUES ($1, $2)`, [id, secret.encrypt("Hi", id)]);

  useSettings({ AUTH_TOKEN_KEYS: newKey });
  expect(await checkEncryption()).toMatchObject([
    { level: "warning", text: expect.stringContaining(`${name}.secret`) },
  ]);
  useSettings({ AUTH_TOKEN_KEYS: `${newKey},${oldKey}` });
  expect(await checkEncryption()).toMatchObject([{ level: "note", text: expect.stringContaining("older key: 2") }]);
  await rekey((problem) => expect(problem).toBeUndefined());
  expect(await countOldValues()).toBe(0);

  useSettings({ AUTH_TOKEN_KEYS: newKey });
  const { rows } = await pool().query(`SELECT key, secret FROM ${table(name)}`);
  expect(rows.map((row) => secret.decrypt(row.secret, row.key))).toEqual(["Hi", "Hi"]);
  expect(() => secret.decrypt(rows[0].secret, rows[1].key)).toThrow("copied from another place");
  expect(await checkEncryption()).toMatchObject([{ level: "ok" }]);
});

test("lib/index.ts and every feature load without Next.js", async () => {
  const hook = `export const resolve = (name, context, next) =>
    /^next(\\/|$)/.test(name) ? Promise.reject(new Error(context.parentURL + " imports " + name)) : next(name, context);`;
  const program = `(await import("node:module")).register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});
    await import("./lib/index.ts");
    await (await import("./lib/platform/features.ts")).featureColumns();
    console.log(await import("next/headers.js").then(() => "not guarded", () => "loaded"));`;
  const { stdout } = await promisify(execFile)(process.execPath, [
    "--import=tsx",
    "--input-type=module",
    "-e",
    program,
  ]);
  expect(stdout).toBe("loaded\n");
});
