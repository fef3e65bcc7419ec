import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { db, pool } from "@/lib/platform/db/client";
import { makeUpSession } from "@/lib/testing/made-up-user";
import { loadSessionByToken } from "./load";

function countStatements() {
  const sent = { count: 0 };
  const note = () => sent.count++;
  pool().on("acquire", note);
  onTestFinished(() => void pool().off("acquire", note));
  return sent;
}

test("reads at the same moment share one statement, and each gets its own session", async () => {
  const [mira, omar] = [await makeUpSession({ name: "Mira" }), await makeUpSession({ name: "Omar" })];
  const tokens = [mira.cookie.value, "unknown", omar.cookie.value, mira.cookie.value];
  const sent = countStatements();
  const sessions = await Promise.all(tokens.map(loadSessionByToken));
  expect(sessions.map((session) => session?.user.name)).toEqual(["Mira", undefined, "Omar", "Mira"]);
  expect(sent.count).toBe(1);
});

test("a read never joins a statement that has been sent", async () => {
  const { cookie } = await makeUpSession();
  const sent = countStatements();
  const first = loadSessionByToken(cookie.value);
  await nextTurn();
  await Promise.all([first, loadSessionByToken(cookie.value)]);
  expect(sent.count).toBe(2);
});

// PGlite has one backend, so nothing can be read beside an open transaction.
test.runIf(process.env.TEST_DATABASE_URL)("a session whose row is being changed holds up no read", async () => {
  const { cookie, user } = await makeUpSession();
  const where = { userId: user.id };
  await db().session.updateMany({ where, data: { lastSeenAt: new Date(Date.now() - 3_600_000) } });
  await db().$transaction(async (tx) => {
    await tx.session.updateMany({ where, data: { persistent: true } });
    expect((await loadSessionByToken(cookie.value))?.user.id).toBe(user.id);
  });
});
