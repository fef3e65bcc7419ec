import { once } from "node:events";
import { expect, test } from "vitest";
import * as z from "zod";
import { formRoute } from "@/lib/http/form-route";
import { perProcess } from "@/lib/platform/config/per-process";
import { PASSWORD } from "@/tools/testing/passwords";
import { acceptPassword } from "./new-password";
import { checkStrength } from "./strength-check";
import { defineWorkQueue } from "./work-queue";

const outcomes = async (requests) =>
  (await Promise.allSettled(requests)).map((result) => (result.status === "fulfilled" ? "done" : result.reason.name));

test("a check outlives its thread", async () => {
  // It has to see the thread start, and an earlier file may have left one.
  await perProcess("strength-thread", () => ({})).worker?.terminate();
  const started = once(process, "worker");
  const check = checkStrength("password123456789", []);
  const [worker] = await started;
  await worker.terminate();
  expect(await check).toBe("password_common");
  expect(await checkStrength(PASSWORD, [])).toBeUndefined();
});

test("strangers fill only the open places, and one user only two of the reserved ones", async () => {
  const queue = defineWorkQueue({ name: "tests", concurrency: 1, places: 3 });
  const ask = (userId) => queue.admit(userId, () => queue.run(async () => {}));
  const strangers = [undefined, undefined, undefined, undefined].map(ask);
  const users = ["ines", "ines", "ines", "omar", "noor"].map(ask);
  expect(await Promise.all([outcomes(strangers), outcomes(users)])).toEqual([
    ["done", "done", "done", "BusyError"],
    ["done", "done", "BusyError", "done", "BusyError"],
  ]);
});

test("a request that fails gives its place back", async () => {
  const queue = defineWorkQueue({ name: "failures", concurrency: 1, places: 1 });
  await expect(queue.admit(undefined, () => queue.run(() => Promise.reject(new Error("No."))))).rejects.toThrow("No.");
  expect(await queue.admit(undefined, () => queue.run(async () => "done"))).toBe("done");
});

test("in a flood of new passwords, a stranger gets a 503 at once, and a user's password is checked", async () => {
  let checked = 0;
  const flood = Array.from({ length: 16 }, () => acceptPassword("1".repeat(40), {}).finally(() => checked++));
  const own = acceptPassword(PASSWORD, { id: "ines" });
  const choose = formRoute(z.object({}), async () => Response.json(await acceptPassword(PASSWORD, {})));
  const request = new Request("http://localhost:3000/", { method: "POST", headers: { accept: "text/html" } });
  const refused = await choose(request, { params: Promise.resolve({}) });

  expect(checked).toBeLessThan(16);
  expect([refused.status, refused.headers.get("retry-after")]).toEqual([503, "5"]);
  expect(await refused.text()).toContain("The service is busy");
  expect(await own).toMatchObject({ ok: true });
  expect(await Promise.all(flood)).toEqual(Array(16).fill({ ok: false, error: "password_repeats" }));
});
