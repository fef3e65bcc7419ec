import { expect, test } from "vitest";
import { sweep } from "@/lib/jobs/sweep";
import { db } from "@/lib/platform/db/client";
import { deleteUser } from "@/lib/users/delete";
import { audit } from "./audit";

const ip = "192.0.2.7";
const newUser = async () => (await db().user.create({ data: {} })).id;
const runSweep = () => sweep.run({ signal: new AbortController().signal });
const eventsOf = (userId: string) =>
  db().auditEvent.findMany({
    where: { userId },
    select: { type: true, actor: true, ip: true, details: true },
    orderBy: { id: "asc" },
  });

test("a deleted user's events stay, without anything that identifies them", async () => {
  const [userId, other] = [await newUser(), await newUser()];
  await audit({ type: "email_changed", userId, ip, details: { from: "a@example.test", to: "b@example.test" } });
  await audit({ type: "passkey_added", userId, ip, details: { name: "Phone of Ines" } });
  await audit({ type: "sign_in_refused", userId, ip, details: { error: "locked", label: "ines" } });
  await audit({ type: "claim_set", userId: other, actor: userId, ip, details: { name: "plan" } });
  await audit({ type: "passkey_added", userId: other, ip, details: { name: "Laptop" } });
  await deleteUser(userId, { ip });

  expect(await eventsOf(userId)).toEqual([
    { type: "email_changed", actor: userId, ip: null, details: null },
    { type: "passkey_added", actor: userId, ip: null, details: null },
    { type: "sign_in_refused", actor: userId, ip: null, details: { error: "locked" } },
    { type: "user_deleted", actor: userId, ip: null, details: null },
  ]);
  expect(await eventsOf(other)).toEqual([
    { type: "claim_set", actor: userId, ip: null, details: { name: "plan" } },
    { type: "passkey_added", actor: other, ip, details: { name: "Laptop" } },
  ]);
});

test("more events than one batch holds are all made anonymous", async () => {
  const userId = await newUser();
  for (const who of [{ userId }, { actor: userId }]) {
    await db().auditEvent.createMany({ data: Array(2_001).fill({ type: "linked", ip: "192.0.2.8", ...who }) });
  }
  await deleteUser(userId, {});
  expect(await db().auditEvent.count({ where: { ip: "192.0.2.8" } })).toBe(0);
});

test("an event that is written after the deletion is anonymous too", async () => {
  const [userId, other] = [await newUser(), await newUser()];
  await deleteUser(userId, {});
  await audit({ type: "passkey_added", userId, ip, details: { name: "Phone of Ines" } });
  await audit({ type: "claim_set", userId: other, actor: userId, ip, details: { name: "plan" } });
  expect((await eventsOf(userId)).at(-1)).toMatchObject({ type: "passkey_added", ip: null, details: null });
  expect(await eventsOf(other)).toMatchObject([{ ip: null, details: { name: "plan" } }]);
});

// PGlite runs one transaction at a time.
test.runIf(process.env.TEST_DATABASE_URL)("so is one whose transaction outlasts the deletion", async () => {
  const userId = await newUser();
  await db().$transaction(async (tx) => {
    await audit({ type: "signed_in", userId, ip }, tx);
    await deleteUser(userId, {});
  });
  expect(await eventsOf(userId)).toMatchObject([{ type: "signed_in", ip: null }, { type: "user_deleted" }]);
});

test("the sweep catches up with a user whom other code deleted, and with that code's late events", async () => {
  const userId = await newUser();
  const write = () => db().auditEvent.create({ data: { type: "signed_in", userId, ip } });
  await write();
  await db().user.delete({ where: { id: userId } });
  await runSweep();
  expect(await eventsOf(userId)).toMatchObject([{ ip: null }]);

  await write();
  await db().deletedUser.update({ where: { id: userId }, data: { deletedAt: new Date(Date.now() - 3_600_000) } });
  await runSweep();
  expect(await eventsOf(userId)).toMatchObject([{ ip: null }, { ip: null }]);
  expect(await db().deletedUser.findUnique({ where: { id: userId } })).toMatchObject({ swept: true });
});

test("a user who is restored under the same id keeps their new events whole", async () => {
  const userId = await newUser();
  await deleteUser(userId, {});
  await db().user.create({ data: { id: userId } });
  await audit({ type: "signed_in", userId, ip });
  await runSweep();
  expect((await eventsOf(userId)).at(-1)).toMatchObject({ ip });
});
