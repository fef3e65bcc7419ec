import { parse } from "csv-parse/sync";
import { beforeEach, expect, test } from "vitest";
import { FOREVER } from "@/lib/http/limits/streak";
import { db } from "@/lib/platform/db/client";
import { signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { emptyDatabase } from "@/lib/testing/database";
import { useConfig } from "@/lib/testing/world";
import { messages, t } from "@/lib/texts";
import { describeEvent } from "./describe-event";
import { findEventFilter } from "./event-filter";
import { csvCell } from "./events-csv";

let admin;
let actor;

async function exported(query) {
  const response = await admin.fetch(`/admin/audit/export?${query}`);
  expect(response.headers.get("content-type")).toContain("text/csv");
  return parse(await response.text(), { columns: true, bom: true });
}

beforeEach(async () => {
  await emptyDatabase(process.env.DATABASE_URL);
  admin = await signInAs({ roles: ["Admin"], email: "mira@example.com" });
  actor = await admin.userId();
  await db().user.create({ data: { id: "ines", name: "Ines <b>{x}", email: "ines@example.com" } });
});

test("events read as sentences, with old and new values but no server-only claim", async () => {
  useConfig({ serverOnlyClaims: ["salary"] });
  const event = (type, details, by = actor) => ({ type, userId: "ines", actor: by, details });
  await db().auditEvent.createMany({
    data: [
      event("role_added", { role: "Editor" }),
      event("claim_set", { name: "teams", from: ["a"], to: ["a", { b: true }] }, "cli"),
      event("claim_set", { name: "salary", from: 1234, to: 5678 }),
      event("browsers_signed_out", { count: 2 }, "ines"),
      event("passkey_added", undefined, "ines"),
      event("from_a_plugin", { size: 3 }),
    ],
  });
  const rows = await exported("user=Ines@Example.com");
  expect(rows.map(({ description, details }) => [description, details]).reverse()).toEqual([
    ["Mira Holt gave Ines <b>{x} the role Editor.", ""],
    ["The command line set the claim teams of Ines <b>{x}.", "Changed from “a” to “a, (b: yes)”"],
    ["Mira Holt set the claim salary of Ines <b>{x}.", "New value: Kept on the server"],
    ["Ines <b>{x} signed out 2 other browsers.", ""],
    ["Ines <b>{x}: Added a passkey.", ""],
    ["Ines <b>{x}: from_a_plugin (Mira Holt).", "size: 3"],
  ]);
  expect(await exported("actor=cli")).toHaveLength(1);
  expect(await exported("actor=mira@example.com&type=claim_set&user=ines")).toHaveLength(1);
  expect(await exported("actor=mira@example.com&type=audit_exported")).toHaveLength(4);
});

test("each type of event has a sentence", () => {
  const { sentences, sentencesByActor } = messages.auditLog;
  expect(Object.keys(messages.events).filter((type) => !(type in sentences || type in sentencesByActor))).toEqual([]);
});

test("a range of days has each of its events once, over several pages and whatever their ids", async () => {
  const times = ["2020-03-02T23:59:59.999Z", "2020-03-03T00:00:00Z", "2020-03-01T00:00:00Z", "2020-02-29T23:59:59Z"];
  const data = Array.from({ length: 900 }, (_, n) => ({ type: "linked", userId: "gone", at: times[n % 4] }));
  await db().auditEvent.createMany({ data });
  for (const more of ["", "&type=linked", "&user=gone"]) {
    const rows = await exported(`from=2020-03-01&to=2020-03-02${more}`);
    expect([rows.length, new Set(rows.map(({ id }) => id)).size]).toEqual([450, 450]);
  }
});

test.each([
  [{ user: "nobody@example.com" }, "unknownUser"],
  [{ from: "2020-02-30" }, "badDay"],
  [{ to: "9999-12-31" }, "badDay"],
  [{ from: "2020-03-02", to: "2020-03-01" }, "backwards"],
])("the filter %j is refused, and exports nothing", async (typed, kind) => {
  expect((await findEventFilter(typed)).problem.kind).toBe(kind);
  expect((await admin.fetch(`/admin/audit/export?${new URLSearchParams(typed)}`)).status).toBe(303);
});

test("only an administrator can export", async () => {
  expect((await (await signInAs()).fetch("/admin/audit/export")).status).toBe(403);
  expect((await new TestBrowser().get("/admin/audit/export")).page).toBe("/sign-in");
});

test("a long run of invisible characters does not hold up the export", () => {
  const run = "\uFEFF".repeat(200);
  expect([csvCell(`${run}a`), csvCell(`${run}=1`)]).toEqual([`"${run}a"`, `"'${run}=1"`]);
});

test("the end of a lock reads as a time, in the visitor's zone if that is known", () => {
  const end = "2030-01-01T20:00:00.000Z";
  const lines = (type, details, clock = t) => describeEvent({ type, details, actor: "cli" }, clock, () => "").details;
  expect(lines("unlocked_by_admin", { from: FOREVER.toISOString(), to: null })).toEqual(["Old value: no end"]);
  expect(lines("unlocked_by_admin", { from: end, to: null })).toEqual(["Old value: 2030-01-01 20:00 UTC"]);
  const inTokyo = Object.assign(t.bind(null), t, { timeZone: "Asia/Tokyo" });
  expect(lines("locked_by_admin", { until: end }, inTokyo)[0]).toMatch(/^Until: Jan 2, 2030, 5:00\sAM GMT\+9$/);
});

test("no cell can run as a formula, whichever separator splits it", async () => {
  for (const text of ["=1+1", "+1", "-1", "@SUM(1)", " =1", "\t=1", "\r\n=1", "＝1", 'a";=1', 'a;"=1', 'a",=1']) {
    for (const cell of csvCell(text).split(/[,;\t\r\n]/)) expect(cell, text).not.toMatch(/^[\s"]*[=+\-@＝]/);
  }
  await db().user.update({ where: { id: "ines" }, data: { name: '=HYPERLINK("x")' } });
  await db().auditEvent.create({ data: { type: "signed_out", userId: "ines", actor: "ines" } });
  expect(await exported("user=ines")).toMatchObject([{ description: `'=HYPERLINK("x") signed out.` }]);
});
