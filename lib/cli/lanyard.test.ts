import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { freePort, loopback } from "@/lib/dev/ports";
import { db } from "@/lib/platform/db/client";

const lanyard = (args: string[], changes = {}) =>
  spawnSync(process.execPath, ["lib/cli/lanyard.js", ...args], {
    env: { ...process.env, ...changes },
    encoding: "utf8",
  });

test("lanyard job runs a job now", async () => {
  const session = { tokenHash: "old", provider: "password", persistent: false };
  const times = { authenticatedAt: new Date(0), expiresAt: new Date(0) };
  await db().user.create({ data: { sessions: { create: { ...session, ...times } } } });
  expect(lanyard(["job", "sweep"])).toMatchObject({ status: 0, stdout: expect.stringContaining("sweep is done.") });
  expect(await db().session.count()).toBe(0);
});

test("a failure is one plain line and a non-zero exit", async () => {
  const DATABASE_URL = `postgres://me:hunter2@${loopback}:${await freePort()}/app`;
  expect(lanyard(["job", "sweep"], { DATABASE_URL })).toMatchObject({
    status: 1,
    stderr: "The database does not answer. Check DATABASE_URL, or start `npm run dev`.\n",
  });
});
