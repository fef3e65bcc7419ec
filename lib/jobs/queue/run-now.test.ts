import { expect, test } from "vitest";
import { enqueue } from "./enqueue";
import { defineJob } from "./job";
import { runNext } from "./run";
import { runNow } from "./run-now";

test("a run waits for a worker's run of the same job, and is then made", async () => {
  let [runs, release] = [0, undefined];
  const run = () => ++runs === 1 && new Promise((resolve) => (release = resolve));
  const job = defineJob({ name: "held", run });
  await enqueue(job);
  const workers = runNext(job, new AbortController().signal);
  await expect.poll(() => runs).toBe(1);

  expect([await runNow(job, undefined, release), runs]).toEqual(["done", 2]);
  await workers;
});

test("a failure is reported, and does not count against a later run", async () => {
  const answers = ["{", "{}"];
  const job = defineJob({ name: "flaky", run: () => JSON.parse(answers.shift()) });
  expect(await runNow(job, undefined, () => {})).toBe("failed");
  expect(await runNow(job, undefined, () => {})).toBe("done");
});
