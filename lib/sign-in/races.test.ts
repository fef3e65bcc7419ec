import pg from "pg";
import { describe, expect, onTestFinished, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { db, pool } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useInbox, useStandIn } from "@/lib/testing/world";
import { createPasswordUser, NEW_PASSWORD, PASSWORD, resetUpToPassword, tryPassword } from "@/tools/testing/passwords";

const inbox = useInbox();

async function countWaiting() {
  const waiting = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
  return (await pool().query(waiting)).rowCount;
}

/** Stops `first` where it ends the user's sessions, lets `second` go as far as it can, and then lets both finish. */
async function overlap(userId, first, second) {
  const holder = new pg.Client(process.env.DATABASE_URL);
  await holder.connect();
  onTestFinished(() => holder.end());
  await holder.query("BEGIN");
  await holder.query(`SELECT FROM ${table("Session")} WHERE "userId" = $1 FOR KEY SHARE`, [userId]);

  const stopped = first();
  await expect.poll(countWaiting).toBe(1);
  let isOver = false;
  const overtaking = second().finally(() => (isOver = true));
  await expect.poll(async () => isOver || (await countWaiting()) === 2).toBe(true);
  await holder.query("COMMIT");
  await Promise.all([stopped, overtaking]);
}

// PGlite runs one transaction at a time, so nothing can overlap there.
describe.skipIf(!process.env.TEST_DATABASE_URL)("an owner who is shutting an intruder out", () => {
  test("wins with a reset over a change of password at the same moment", async () => {
    const { id, email } = await createPasswordUser();
    const intruder = await tryPassword(email);
    const owner = await resetUpToPassword(email, inbox);
    await overlap(
      id,
      () => owner.submit({ password: NEW_PASSWORD }),
      () => intruder.post("/security/password/set", { current: PASSWORD, password: "seven herons over the estuary" }),
    );
    expect(await (await tryPassword(email, NEW_PASSWORD)).userId()).toBe(id);
  });

  test("wins with an unlink over a sign-in by that account at the same moment", async () => {
    const [acme, other] = [await useStandIn("acme"), await useStandIn("other")];
    const owner = await signedInBrowser(acme, makePerson());
    const person = makePerson();
    await owner.link(other, person);
    await signedInBrowser(other, person);
    const { id, userId } = await db().account.findFirstOrThrow({ where: { provider: "other" } });
    const intruder = new TestBrowser();
    await overlap(
      userId,
      () => owner.post("/link-account/unlink", { accountId: id }),
      () => intruder.through(other, person),
    );
    expect(await intruder.session()).toBeNull();
    expect(intruder.at.page).toBe("/sign-in/welcome");
  });
});
