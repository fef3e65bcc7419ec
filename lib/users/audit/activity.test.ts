import { expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { giveAuthenticator } from "@/lib/testing/factors";
import { createPasswordUser, tryPassword } from "@/tools/testing/passwords";
import { findActivity } from "./activity";
import { audit } from "./audit";
import { findEvents } from "./find-events";

const DAY = 86_400_000;

test("activity counts each method's events by UTC day, and leaves out older ones", async () => {
  const midnight = Math.floor(Date.now() / DAY) * DAY;
  const event = (type, method, offset) => ({ type, method, at: new Date(midnight + offset) });
  await db().auditEvent.createMany({
    data: [
      event("signed_in", "acme", 0),
      event("signed_in", "acme", -1),
      event("signed_in", "acme", -DAY),
      event("grant_dead", "acme", -13 * DAY),
      event("signed_in", "acme", -13 * DAY - 1),
      event("signed_out", "acme", 0),
      event("sign_in_refused", "password", 0),
      event("second_factor_refused", "password", 0),
    ],
  });

  const busyDays = (await findActivity()).map(({ method, days }) => [
    method,
    days
      .map(({ day, signIns, failures, deadGrants }) => [(day - midnight) / DAY, signIns, failures, deadGrants])
      .filter(([, ...counts]) => counts.some(Boolean)),
  ]);
  expect(Object.fromEntries(busyDays)).toEqual({
    acme: [
      [-13, 0, 0, 1],
      [-1, 2, 0, 0],
      [0, 1, 0, 0],
    ],
    password: [[0, 0, 2, 0]],
  });
});

test("a wrong second factor counts as a failure of the method that came first", async () => {
  await db().auditEvent.deleteMany();
  const { id, email } = await createPasswordUser();
  const { wrongCode } = await giveAuthenticator(id);
  await (await tryPassword(email)).submit({ code: wrongCode });
  const [{ method, days }] = await findActivity();
  expect([method, days.reduce((sum, { failures }) => sum + failures, 0)]).toEqual(["password", 1]);
});

test("the log is read in pages, newest first, with nothing lost between them", async () => {
  await db().auditEvent.createMany({ data: [..."abcd"].map((type) => ({ type, userId: "ines" })) });
  const first = await findEvents({ userId: "ines", limit: 2 });
  const second = await findEvents({ userId: "ines", limit: 2, before: first.next });
  expect([...first.events, ...second.events].map(({ type }) => type)).toEqual([..."dcba"]);
  expect(second.next).toBeUndefined();
});

test("events that are written at once are all counted", async () => {
  await db().auditEvent.deleteMany();
  const write = () => db().$transaction((tx) => audit({ type: "signed_in", method: "busy" }, tx));
  await Promise.all(Array.from({ length: 30 }, write));
  const totals = (await findActivity()).map(({ method, days }) => [
    method,
    days.reduce((n, day) => n + day.signIns, 0),
  ]);
  expect(totals).toEqual([["busy", 30]]);
});

test("each filter finds its own events and no neighbour's", async () => {
  await db().auditEvent.deleteMany();
  const data = ["jo", "Jo", "joe"].flatMap((userId) => ["link", "linked"].map((type) => ({ userId, type })));
  await db().auditEvent.createMany({ data });
  const find = async (filter) => (await findEvents({ ...filter, limit: 9 })).events.map((e) => `${e.userId} ${e.type}`);
  expect(await find({ userId: "jo" })).toEqual(["jo linked", "jo link"]);
  expect(await find({ type: "link" })).toEqual(["joe link", "Jo link", "jo link"]);
  expect(await find({ userId: "jo", type: "link" })).toEqual(["jo link"]);
});
