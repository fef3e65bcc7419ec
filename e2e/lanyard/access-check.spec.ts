// The check behind the owner's and the features' lists, on test-only routes with and without their guards.
import { db } from "@/lib/platform/db/client";
import { findAccessProblems } from "@/lib/testing/access/check";
import { entriesOf } from "@/lib/testing/access/kinds";
import { test as base, expect } from "@/lib/testing/fixtures";
import { featureEntries } from "./access-list";

const at = "/test/access";
const action = (name) => `app/(tests)${at}/actions/actions.ts#${name}`;

const test = base.extend({
  check: ({ app, stack }, use) =>
    use(async (list) => {
      const problems = await findAccessProblems({ url: app.url, folder: stack.folder }, entriesOf(list));
      return problems.map((problem) => problem.replace(at, "").replace(/^.*#/, ""));
    }),
});

async function seed({ user, secret }) {
  const { id } = await db().account.create({
    data: { userId: user.id, type: "oauth", provider: "team", providerAccountId: user.id, issuer: "", label: secret },
  });
  return { teamId: id, label: "Renamed" };
}

const teams = (folder) => [`GET ${at}/${folder}/[teamId]`, `POST ${at}/${folder}/[teamId]/rename`];

test("routes and actions that check their visitor pass", async ({ check }) => {
  const list = {
    open: [action("forAnyone")],
    user: [...teams("checked"), action("forUsers"), action("withState")],
    key: ["GET /test/caller"],
    roles: { Admin: [`GET ${at}/drafts`, action("forAdmins")] },
    upload: [`POST ${at}/upload`],
    webhook: [`POST ${at}/signed`],
    records: { [`${at}/checked/[teamId]`]: seed },
  };
  expect(await check(list)).toEqual([]);
});

test("a team's page and form with no membership check fail", async ({ check }) => {
  expect(await check({ user: teams("unchecked"), records: { [`${at}/unchecked/[teamId]`]: seed } })).toEqual([
    "GET /unchecked/[teamId]: another user sees her record",
    "POST /unchecked/[teamId]/rename: someone else changes her record",
  ]);
});

test("an action is given what its page binds, a state, a list and a file", async ({ check }) => {
  const upload = [action("checkedLogo"), action("uncheckedLogo")];
  const logo = new File([new Uint8Array([137, 80, 255])], "logo.png");
  const withLogo = async (made) => ({ ...(await seed(made)), logo, tags: ["a", "b"] });
  const each = (value) => Object.fromEntries(upload.map((name) => [name, value]));
  expect(await check({ upload, records: each(withLogo), bound: each(({ teamId }) => [teamId]) })).toEqual([
    "uncheckedLogo: someone else changes her record",
  ]);
  expect(await db().account.count({ where: { label: "3 bytes for a,b" } })).toBe(2);
});

test("a dynamic route fails with no seed, or with one that does not reach the record", async ({ check }) => {
  const user = teams("unchecked");
  const form = { teamId: "none", label: "Renamed" };
  const forms = { [`${at}/unchecked/[teamId]/rename`]: form };
  expect(await check({ user, forms })).toEqual(user.map(() => expect.stringContaining("it has no seed")));
  const records = { [at]: async () => form };
  expect(await check({ user, records })).toEqual(user.map(() => expect.stringContaining("the same answer")));
  expect(await check({ user, forms, records: { [at]: "shared" } })).toEqual([]);
  expect(await check({ user, records: { [at]: "shared" } })).toEqual([expect.stringContaining("under `forms`")]);
});

test("each kind fails for what lacks its guard", async ({ check }) => {
  const list = {
    static: [`GET ${at}/drafts`],
    user: [action("forAnyone"), `POST ${at}/upload`],
    recent: [action("forUsers")],
    webhook: [`POST ${at}/unsigned`],
    key: [`POST ${at}/unsigned`],
    roles: { Editor: [action("forUsers")] },
  };
  expect(await check(list)).toEqual([
    "GET /drafts: a stranger gets 307",
    "forAnyone: a stranger gets 200, and is not sent to sign in",
    "POST /upload: it takes a body of 70 KB. If it should, list it under `upload`",
    "forUsers: an old session is not asked to authenticate again",
    "POST /unsigned: a request with no signature gets 204",
    "POST /unsigned: a request with no key gets 204",
    "POST /unsigned: a request with a cookie from another origin gets 204",
    "forUsers: a user without the role Editor gets 200",
  ]);
});

test("the routes of Lanyard's features keep to their lists", async ({ startApp, stack }) => {
  const entries = await featureEntries();
  const { url } = await startApp({ TEST_CONFIG: "features" });
  expect(await findAccessProblems({ url, folder: stack.folder }, entries)).toEqual([]);
});
