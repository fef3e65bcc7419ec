import { expect, test } from "vitest";
import * as z from "zod";
import { enqueue } from "./enqueue";
import { defineJob } from "./job";
import { workOnce } from "./worker";

const never = new AbortController().signal;
const payload = z.object({ to: z.string(), at: z.coerce.date().optional() });

test.each([false, true])("each payload has its own run, with overlap %s", async (overlap) => {
  const given = [];
  const job = defineJob({ name: `greet-${overlap}`, overlap, payload, run: ({ payload }) => given.push(payload) });
  const sent = [{ to: "a" }, { to: "a" }, { to: "b", at: new Date(5) }];
  for (const each of sent) await enqueue(job, each);
  await workOnce([job], never);
  expect(given).toEqual(sent);
});

test("a wrong payload is refused, and so is one that JSON would change", async () => {
  const job = defineJob({ name: "strict", payload: z.object({ at: z.date() }), run() {} });
  for (const wrong of [undefined, { at: 1 }, { at: new Date() }]) {
    await expect(enqueue(job, wrong)).rejects.toThrow("The job strict got a wrong payload.");
  }
  expect(await workOnce([job], never)).toEqual({});
  expect(() => defineJob({ ...job, cron: "* * * * *" })).toThrow("cannot have a cron");
});

test("a run that is cut short keeps its payload", async () => {
  const [stop, given] = [new AbortController(), []];
  const job = defineJob({
    name: "long",
    payload,
    run({ payload, signal }) {
      given.push(payload.to);
      stop.abort();
      signal.throwIfAborted();
    },
  });
  await enqueue(job, { to: "a" });
  expect(await workOnce([job], stop.signal)).toEqual({ long: "cut_short" });
  expect(await workOnce([job], never)).toEqual({ long: "done" });
  expect(given).toEqual(["a", "a"]);
});
