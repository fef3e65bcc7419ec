import { beforeEach, expect, test } from "vitest";
import { sweep } from "@/lib/jobs/sweep";
import { db } from "@/lib/platform/db/client";
import { useConfig } from "@/lib/testing/world";

const runSweep = () => sweep.run({ signal: new AbortController().signal });

beforeEach(async () => {
  const event = (type, days) => ({ type, userId: "ines", at: new Date(Date.now() - days * 86_400_000) });
  await db().auditEvent.deleteMany();
  await db().auditEvent.createMany({ data: [event("linked", 364), event("linked", 366), event("unlinked", 900)] });
});

test("as shipped, the sweep deletes events after a year", async () => {
  await db().auditEvent.createMany({ data: Array(5_001).fill({ type: "linked", at: new Date(0) }) });
  await runSweep();
  expect(await db().auditEvent.findMany()).toMatchObject([{ type: "linked", userId: "ines" }]);
});

test("without a retention period, events are kept for ever", async () => {
  useConfig({ audit: undefined });
  await runSweep();
  expect(await db().auditEvent.count()).toBe(3);
});

test("a period of 0 is refused, and deletes nothing", async () => {
  useConfig({ audit: { retentionDays: 0 } });
  await expect(runSweep()).rejects.toThrow("audit.retentionDays must be above 0");
  expect(await db().auditEvent.count()).toBe(3);
});
