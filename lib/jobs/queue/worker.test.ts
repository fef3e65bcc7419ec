import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db, pool } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { log } from "@/lib/platform/log/log";
import { missSchedules } from "@/tools/testing/schedules";
import { boss, queueSchema } from "./boss";
import { enqueue } from "./enqueue";
import { defineJob, type Job, lastTime, listJobs } from "./job";
import { work, workOnce } from "./worker";

const never = new AbortController().signal;
const YEARLY = "0 0 1 1 *";
const OFTEN = "* * * * *";

function counted(name: string, more: Partial<Job> = {}) {
  const job = { runs: 0, ...defineJob({ name, cron: YEARLY, run() {}, ...more }) };
  job.run = (context) => {
    job.runs += 1;
    return more.run?.(context);
  };
  return job;
}

/** A job whose runs last until `release()`. */
function held(name: string, more: Partial<Job> = {}) {
  let release = () => {};
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  return Object.assign(counted(name, { ...more, run: () => released }), { release });
}

const skipRetryDelay = () => pool().query(`UPDATE ${queueSchema()}.job SET start_after = now() - interval '1 second'`);

describe("schedules", () => {
  test("a new job waits for its time, which for one of every minute is now", async () => {
    const [job, often] = [counted("new"), counted("often", { cron: OFTEN })];
    expect(await workOnce([job, often], never)).toEqual({ often: "done" });
    expect(await workOnce([job], never)).toEqual({});
    await pool().query(`UPDATE ${table("JobSchedule")} SET "firedAt" = "firedAt" - interval '1 year'`);
    expect(await workOnce([job], never)).toEqual({ new: "done" });
  });

  test("times that were missed long ago are made up for with one run", async () => {
    const job = counted("missed");
    await db().jobSchedule.create({ data: { job: "missed", firedAt: new Date("2001-01-01") } });
    await workOnce([job], never);
    await workOnce([job], never);
    expect(job.runs).toBe(1);
  });

  test("callers at the same moment run each due job once", async () => {
    const jobs = ["one", "two", "three"].map((name) => counted(name));
    await missSchedules("one", "two", "three");
    await Promise.all([jobs, jobs.toReversed(), jobs, jobs.toReversed()].map((list) => workOnce(list, never)));
    expect(jobs.map((job) => job.runs)).toEqual([1, 1, 1]);
  });

  test("a job without a schedule runs only when enqueued, and waiting requests merge", async () => {
    const job = counted("on-demand", { cron: undefined });
    expect(await workOnce([job], never)).toEqual({});
    await enqueue(job);
    await enqueue(job);
    await workOnce([job], never);
    expect(job.runs).toBe(1);
  });

  test("a time counts from its very first moment, in UTC", () => {
    expect(lastTime("30 4 * * *", new Date("2030-03-02T04:30:00.000Z"))).toEqual(new Date("2030-03-02T04:30Z"));
    expect(lastTime("30 4 * * *", new Date("2030-03-02T04:29:59.999Z"))).toEqual(new Date("2030-03-01T04:30Z"));
  });

  test("a wrong name, a wrong schedule and a name used twice are refused with the reason", () => {
    expect(() => counted("My Job")).toThrow("cannot name a job");
    for (const cron of ["", "daily", "* * *", "* * * * * *", "61 * * * *", "0 0 31 2 *"]) {
      expect(() => counted("report", { cron }), cron).toThrow("report has a wrong cron");
    }
    expect(() => listJobs(counted("twin"), counted("twin"))).toThrow("Two jobs are named twin");
  });
});

describe("runs", () => {
  test("a failing job stops no other, is tried three more times, and leaves only its message", async () => {
    const error = Object.assign(new Error("No luck."), { headers: { authorization: "a-token" } });
    const jobs = [counted("failing", { run: () => Promise.reject(error) }), counted("sound")];
    await missSchedules("failing", "sound");
    expect(await workOnce(jobs, never)).toEqual({ failing: "failed", sound: "done" });
    for (let round = 0; round < 5; round++) {
      await skipRetryDelay();
      await workOnce(jobs, never);
    }
    expect(jobs.map((job) => job.runs)).toEqual([4, 1]);
    const { rows } = await pool().query(`SELECT state, output FROM ${queueSchema()}.job WHERE name = 'failing'`);
    expect(rows).toEqual([{ state: "failed", output: { message: "No luck." } }]);
  });

  test.each([
    [false, 1],
    [true, 2],
  ])("with overlap %s, %i of two runs are active at once", async (overlap, active) => {
    const job = held(`overlap-${overlap}`, { overlap });
    await missSchedules(job.name);
    const first = workOnce([job], never);
    await expect.poll(() => job.runs).toBe(1);
    await enqueue(job);
    const second = workOnce([job], never);
    if (overlap) await expect.poll(() => job.runs).toBe(2);
    else await second;
    expect(job.runs).toBe(active);
    job.release();
    await Promise.all([first, second]);
    expect(job.runs).toBe(2);
  });

  test("a run that was lost with its process is tried again", async () => {
    const job = counted("lost", { cron: undefined });
    await enqueue(job);
    await pool().query(
      `UPDATE ${queueSchema()}.job SET state = 'active', started_on = now() - interval '16 minutes' WHERE name = 'lost'`,
    );
    await workOnce([job], never);
    await skipRetryDelay();
    expect(await workOnce([job], never)).toEqual({ lost: "done" });
  });

  test("a run that gives way to the time budget goes on at the next call", async () => {
    const budget = new AbortController();
    const job = counted("long", {
      run({ signal }) {
        budget.abort();
        return sleep(1, null, { signal });
      },
    });
    await missSchedules("long");
    expect(await workOnce([job], budget.signal)).toEqual({ long: "cut_short" });
    expect(await workOnce([job], never)).toEqual({ long: "done" });
  });

  test("a job that ignores its signal holds neither the cron route nor a worker, and never runs beside itself", async () => {
    const [byRoute, byWorker] = [held("deaf-route"), held("deaf-worker")];
    const jobs = [byRoute, byWorker];
    const stop = new AbortController();
    for (const job of jobs) await enqueue(job);
    const callers = Promise.all([workOnce([byRoute], stop.signal), work([byWorker], stop.signal)]);
    await expect.poll(() => jobs.map((job) => job.runs)).toEqual([1, 1]);
    stop.abort();
    expect((await callers)[0]).toEqual({ "deaf-route": "cut_short" });

    for (const job of jobs) await enqueue(job);
    expect(await workOnce(jobs, never)).toEqual({});
    for (const job of jobs) job.release();
    await finishBackgroundWork();
    expect(await workOnce(jobs, never)).toEqual({ "deaf-route": "done", "deaf-worker": "done" });
  });

  test("a run that ends after it was counted as lost does not end its retry", async () => {
    const [late, retry] = [held("late"), held("late")];
    await missSchedules("late");
    const first = workOnce([late], never);
    await expect.poll(() => late.runs).toBe(1);
    await pool().query(
      `UPDATE ${queueSchema()}.job SET started_on = now() - interval '16 minutes' WHERE name = 'late'`,
    );
    await (await boss(pool())).expire();
    await skipRetryDelay();
    const second = workOnce([retry], never);
    await expect.poll(() => retry.runs).toBe(1);
    late.release();
    await first;
    const { rows } = await pool().query(`SELECT state FROM ${queueSchema()}.job WHERE name = 'late'`);
    retry.release();
    await second;
    expect(rows).toEqual([{ state: "active" }]);
  });

  const circular = new Error("Round.");
  circular.cause = circular;
  test.each([
    ["nul", new Error("a\0b\ud800"), "a\uFFFDb\uFFFD"],
    ["huge", new Error("x".repeat(5_000_000)), "x".repeat(2_000)],
    ["nothing", undefined, "undefined"],
    ["bare", Object.create(null), expect.stringContaining("cannot be shown")],
    ["circular", circular, expect.any(String)],
  ])("a job whose error is %s is marked as failed", async (name, error, message) => {
    const job = counted(name, { run: () => Promise.reject(error) });
    await missSchedules(name);
    expect(await workOnce([job], never)).toEqual({ [name]: "failed" });
    const { rows } = await pool().query(`SELECT state, output FROM ${queueSchema()}.job WHERE name = $1`, [name]);
    expect(rows).toEqual([{ state: "retry", output: { message } }]);
  });

  test.each([
    [true, "RENAME job TO gone", "RENAME gone TO job"],
    [false, "ADD CONSTRAINT broken CHECK (false) NOT VALID", "DROP CONSTRAINT broken"],
  ])("the log blames migrations (%s) after %s", async (isBlamed, harm, repair) => {
    const stop = new AbortController();
    const logged = vi.spyOn(log, "error").mockImplementation(() => stop.abort());
    await pool().query(`ALTER TABLE ${table("JobSchedule")} ${harm}`);
    onTestFinished(async () => {
      logged.mockRestore();
      await pool().query(`ALTER TABLE ${table("JobSchedule")} ${repair}`);
    });
    await work([counted("blamed")], stop.signal);
    expect(logged.mock.calls[0][1].includes("migrate")).toBe(isBlamed);
  });

  test("a worker that is told to stop waits for the run under way", async () => {
    const job = held("draining");
    const stop = new AbortController();
    await enqueue(job);
    const worker = work([job], stop.signal).then(() => "stopped");
    await expect.poll(() => job.runs).toBe(1);
    stop.abort();
    expect(await Promise.race([worker, sleep(100, "waiting")])).toBe("waiting");
    job.release();
    await worker;
    const { rows } = await pool().query(
      `SELECT 1 FROM ${queueSchema()}.job WHERE name = 'draining' AND state = 'completed'`,
    );
    expect(rows).toHaveLength(1);
  });
});
