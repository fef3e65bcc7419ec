import { beforeAll, expect, test } from "vitest";
import { Prisma } from "#prisma-client";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { signedInBrowser } from "@/lib/testing/browser-session";
import { useConfig, useStandIn } from "@/lib/testing/world";
import { deleteOldEvents } from "@/lib/users/audit/retention";
import { searchUsers } from "./search";
import { closestStatement, parseSearch } from "./search-text";

const ids = async (text, filter) => (await searchUsers(text, filter)).users.map(({ id }) => id);

beforeAll(async () => {
  await db().$executeRaw`
    INSERT INTO ${table("User")} (id, name, email, "createdAt")
    SELECT 'filler-' || n, 'Filler Number' || n, 'filler' || n || '@example.com', now() - n * interval '1 hour'
    FROM generate_series(1, 3000) n`;
  await db().user.createMany({
    data: [
      { id: "ines", name: "Ines Marlow", email: "ines.marlow@example.com" },
      { id: "omar", name: "Omar O'Vale", emailHint: "O_Vale@example.com", userName: "captain" },
      ...[
        { id: "jonas", name: "Jonas Okafor", email: "j@acme.example", lockedUntil: new Date("2999-01-01") },
        { id: "zoe", name: "Zoë Müller-Strauß", emailHint: "Z@Acme.Example", lockedUntil: new Date(0) },
        { id: "soren", name: "Søren Łukasz 山田太郎", email: "s@xn--bcher-kva.example", roles: ["Editor"] },
      ].map((user) => ({ ...user, createdAt: new Date(0) })),
    ],
  });
  await db().$executeRaw`ANALYZE ${table("User")}`;
});

test.each([
  ["the start of an address, in any case", " INES.mar", ["ines"]],
  ["an unconfirmed address", "o_vale@", ["omar"]],
  ["words of a name, in any order", "marlow INES", ["ines"]],
  ["a name with punctuation", "O'Vale", ["omar"]],
  ["a name without its apostrophe", "ovale", ["omar"]],
  ["a name with another apostrophe", "O’Vale", ["omar"]],
  ["a given name that no space sets apart", "太郎", ["soren"]],
  ["a user name", "Captain", ["omar"]],
  ["an id", "filler-17", ["filler-17"]],
  ["the start of a name", "okaf", ["jonas"]],
  ["the middle of a name", "kafo", ["jonas"]],
  ["a name typed halfway", "Jonas Ok", ["jonas"]],
  ["an initial", "j okafor", ["jonas"]],
  ["a name without its accents", "Muller zoe strauss", ["zoe"]],
  ["a name with accents that it lacks", "Inés", ["ines"]],
  ["letters that have no accent to drop", "soren lukasz", ["soren"]],
  ["another script", "山田", ["soren"]],
  ["a domain", "@ACME.example", ["zoe", "jonas"]],
  ["a domain without the @", "acme.example", ["zoe", "jonas"]],
  ["an international domain", "@bücher.example", ["soren"]],
  ["several ways at once, once", "ines", ["ines"]],
])("a user is found by %s", async (_, text, expected) => {
  expect(await ids(text)).toEqual(expected);
});

test.each(["%", "in_s@", "\\", "@", "ines | omar", "'); --", "\0", "\ud800", "x".repeat(100_000)])(
  "odd text %# is only text, and finds nobody",
  async (text) => expect(await ids(text)).toEqual([]),
);

test("a wide search gives one page and says that there is more, and no text gives the newest", async () => {
  expect(await searchUsers("filler")).toMatchObject({ users: { length: 25 }, hasMore: true });
  expect((await searchUsers("ines")).hasMore).toBe(false);
  expect((await ids("")).slice(2, 4)).toEqual(["filler-1", "filler-2"]);
});

test.each(["", "number12", "@example.com"])(
  "the pages of %j hold each user once, even at equal times",
  async (text) => {
    const where = { id: { startsWith: "filler-12" } };
    await db().user.updateMany({ where, data: { roles: ["Paged"], createdAt: new Date(1_000) } });
    const seen = [];
    let after;
    do {
      const page = await searchUsers(text, { role: "Paged", after });
      seen.push(...page.users.map(({ id }) => id));
      after = page.next;
    } while (after);
    expect([seen.length, new Set(seen).size]).toEqual([111, 111]);
    if (text === "number12") expect(seen[0]).toBe("filler-12");
  },
);

test("the lock filter goes by the time, and combines with a search", async () => {
  expect(await ids("", { locked: true })).toEqual(["jonas"]);
  expect(await ids("@acme.example", { locked: false })).toEqual(["zoe"]);
  expect(await ids("jonas", { locked: false })).toEqual([]);
});

test("the grant filter finds whose grant is failing or dead, at one provider or any", async () => {
  const grant = (userId, provider, state) => ({
    userId,
    provider,
    providerAccountId: userId,
    type: "oauth",
    issuer: "",
    refresh_token: "x",
    ...state,
  });
  await db().account.createMany({
    data: [
      grant("ines", "one", { failures: 2 }),
      grant("omar", "one", { failures: 2, deadAt: new Date() }),
      grant("omar", "two", { failures: 1 }),
      grant("jonas", "one", {}),
    ],
  });
  expect(await ids("", { grant: "failing", provider: "one" })).toEqual(["ines"]);
  expect((await ids("", { grant: "failing" })).sort()).toEqual(["ines", "omar"]);
  expect(await ids("", { grant: "dead" })).toEqual(["omar"]);
  await db().account.deleteMany();
});

test("mapped roles are listed and filtered until their claim is stale", async () => {
  const id = await (await signedInBrowser(await useStandIn())).userId();
  const { id: accountId } = await db().account.findFirstOrThrow({ where: { userId: id } });
  const claim = { name: "urn:acme:teams", value: ["desk", "other"], mode: "sync", source: "userinfo" };
  await db().accountClaim.create({ data: { accountId, ...claim } });
  await db().userClaim.create({ data: { userId: "zoe", name: "plan", value: { pro: {} } } });
  useConfig({
    roles: [
      { claim: claim.name, value: "desk", role: "Editor" },
      { claim: "plan", value: "pro", role: "Editor" },
    ],
  });
  expect(await ids("", { role: "Editor" })).toEqual([id, "zoe", "soren"]);
  expect((await searchUsers("", { provider: "acme" })).users).toMatchObject([
    { id, mappedRoles: ["Editor"], lastSignInAt: expect.any(Date) },
  ]);
  expect(await ids("", { provider: "password" })).toEqual([]);

  await db().account.updateMany({ data: { claimsReadAt: new Date(0) } });
  expect(await ids("", { role: "Editor" })).toEqual(["zoe", "soren"]);
});

test("the last sign-in comes from the log, and outlasts its retention period", async () => {
  const event = (type, year) => ({ type, userId: "jonas", at: new Date(`${year}-01-01`) });
  await db().auditEvent.createMany({
    data: [event("signed_in", 2001), event("signed_in", 2002), event("linked", 2003)],
  });
  const times = async () => (await searchUsers("@acme.example")).users.map((user) => user.lastSignInAt);
  expect(await times()).toEqual([null, new Date("2002-01-01")]);

  useConfig({ audit: { retentionDays: 1 } });
  await deleteOldEvents(new AbortController().signal);
  expect(await db().auditEvent.count({ where: { userId: "jonas" } })).toBe(0);
  expect(await times()).toEqual([null, new Date("2002-01-01")]);
});

async function explain(statement) {
  const [, plan] = await db().$transaction([
    db().$executeRaw`SET LOCAL enable_seqscan = off`,
    db().$queryRaw`EXPLAIN ANALYZE ${statement}`,
  ]);
  return JSON.stringify(plan);
}

test("every branch of the search has an index", async () => {
  const { mayMatch } = await parseSearch("ines.mar");
  const plans =
    (await explain(Prisma.sql`SELECT id FROM ${table("User")} WHERE ${mayMatch}`)) +
    (await explain(closestStatement("marlow")));
  for (const index of ["pkey", "userName_key", "address_search", "domain_search", "name_search", "name_parts"]) {
    expect(plans).toContain(`User_${index}`);
  }
});

test("a common word is answered by the newest users alone, and a rare one is found among the oldest", async () => {
  expect(await explain(closestStatement("filler"))).toMatch(/User_name_search_idx[^}]*never executed/);
  expect(await ids("umber3000")).toEqual(["filler-3000"]);
});
