import { randomUUID } from "node:crypto";
import { beforeEach, describe, expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { useConfig } from "@/lib/testing/world";
import { connectDirectory, scimClient } from "@/tools/testing/scim";
import { listRequests } from "../requests";

const USER = "urn:ietf:params:scim:schemas:core:2.0:User";
const ENTERPRISE = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";

beforeEach(() => useConfig({ features: { organizations: true } }));

async function company() {
  const slug = randomUUID();
  const name = `${slug}.example`;
  const domains = { create: { name, verifiedName: name, token: "token" } };
  const { id: organizationId } = await db().organization.create({ data: { slug, name: "Acme", domains } });
  const scim = await connectDirectory({ organizationId, slug });
  const at = (local) => `${local}@${name}`;
  const found = async (path, filter) => (await scim.get(path, { filter })).Resources.map(({ id }) => id);
  const membersOf = async (id) => (await scim.get(`/Groups/${id}`)).members.map(({ value }) => value).sort();
  return { ...scim, organizationId, at, found, membersOf };
}

const outcome = ({ status, body }) => [status, body?.scimType];

describe("Entra ID", () => {
  test("tests the connection, creates a user, changes them in each of its spellings, and deletes them", async () => {
    const { send, patch, get, found, at } = await company();
    expect(await get("/Users", { filter: `userName eq "${randomUUID()}"`, aadOptscim062020: "" })).toMatchObject({
      schemas: ["urn:ietf:params:scim:api:messages:2.0:ListResponse"],
      totalResults: 0,
      Resources: [],
    });
    const created = await send("POST", "/Users", {
      schemas: [USER, ENTERPRISE],
      externalId: "mholt",
      userName: "MHolt@acme.onmicrosoft.example",
      active: true,
      title: null,
      emails: [{ Primary: true, type: "work", value: at("Mira") }],
      meta: { resourceType: "User" },
      name: { givenName: "Mira", familyName: "Holt" },
      roles: [],
    });
    const { id } = created.body;
    expect([created.status, created.headers.get("content-type")]).toEqual([201, "application/scim+json"]);
    expect(created.headers.get("location")).toMatch(new RegExp(`/api/scim/v2/Users/${id}$`));
    for (const filter of [
      'UserName Eq "mholt@ACME.onmicrosoft.example"',
      'externalId eq "mholt" and active eq true',
      `emails[type eq "work"].value eq "${at("mira")}"`,
    ]) {
      expect(await found("/Users", filter)).toEqual([id]);
    }

    const operations = [
      { op: "Replace", path: 'emails[type eq "work"].value', value: at("mira.berg") },
      { op: "Replace", path: 'phoneNumbers[type eq "mobile"].value', value: "555 0100" },
      { op: "Add", path: 'addresses[type eq "work"].locality', value: "Oslo" },
      { op: "Add", path: 'roles[primary eq "True"].value', value: "Reader" },
      { op: "Add", path: `${ENTERPRISE}:manager`, value: "boss" },
      { op: "Add", path: "manager", value: [{ $ref: null, value: "chief" }] },
      { op: "Add", path: "urn:ietf:params:scim:schemas:extension:Acme:2.0:User:badge", value: "7" },
      { op: "replace", value: { "name.familyName": "Berg", [`${ENTERPRISE}:department`]: "Design" } },
      { op: "replace", value: { [ENTERPRISE]: { employeeNumber: 42 } } },
      { op: "Remove", path: "externalId" },
      { op: "Replace", path: "active", value: "False" },
    ];
    for (const _time of ["first", "again"]) {
      const { meta: _, ...user } = (await patch(`/Users/${id}`, ...operations)).body;
      expect(user).toEqual({
        schemas: [USER, ENTERPRISE],
        id,
        userName: "MHolt@acme.onmicrosoft.example",
        active: false,
        name: { givenName: "Mira", familyName: "Berg" },
        emails: [{ primary: true, type: "work", value: at("mira.berg") }],
        phoneNumbers: [{ type: "mobile", value: "555 0100" }],
        addresses: [{ type: "work", locality: "Oslo" }],
        roles: [{ primary: true, value: "Reader" }],
        [ENTERPRISE]: { department: "Design", employeeNumber: "42", manager: { value: "chief" } },
      });
    }

    const statuses = [];
    for (const method of ["DELETE", "GET", "DELETE"]) statuses.push((await send(method, `/Users/${id}`)).status);
    expect([statuses, (await get("/Users")).totalResults]).toEqual([[204, 404, 404], 0]);
  });

  test("removes from a group only the members that it lists, and may repeat an externalId", async () => {
    const { addUser, addGroup, patch, get, found, membersOf, at } = await company();
    const [one, two] = [await addUser(at("a"), { externalId: "x" }), await addUser(at("b"), { externalId: "x" })];
    const id = await addGroup("Leads");
    const change = (op, ...ids) =>
      patch(`/Groups/${id}`, { op, path: "members", value: ids.map((value) => ({ $ref: null, value })) });
    expect([(await change("Add", one, two)).status, (await change("Add", one)).status]).toEqual([204, 204]);
    for (const ids of [[one], [one], []]) await change("Remove", ...ids);
    expect(await membersOf(id)).toEqual([two]);
    expect(await found("/Groups", `id eq "${id}" and members eq "${one}"`)).toEqual([]);
    expect(await found("/Groups", `id eq "${id}" and members[value eq "${two}"]`)).toEqual([id]);
    const { Resources } = await get("/Groups", { filter: 'displayName eq "leads"', excludedAttributes: "members" });
    expect(Resources.map(Object.keys)).toEqual([["schemas", "id", "displayName", "meta"]]);
  });
});

describe("Okta", () => {
  test("gets a 409 for a duplicate, has its password ignored, and deactivates by PUT", async () => {
    const { send, at, organizationId } = await company();
    const user = { schemas: [USER], userName: at("mira"), password: "not-to-be-kept", groups: [], title: "Lead" };
    const both = await Promise.all(
      [user, { ...user, userName: at("MIRA") }].map((each) => send("POST", "/Users", each)),
    );
    expect(both.map(outcome).sort()).toEqual([
      [201, undefined],
      [409, "uniqueness"],
    ]);
    const { id } = both.find(({ status }) => status === 201).body;
    const put = async (more) => (await send("PUT", `/Users/${id}`, { ...user, id, ...more })).body;
    expect(await put({ active: false, title: undefined })).not.toHaveProperty("title");
    expect([(await put({})).active, (await put({ active: true })).active]).toEqual([false, true]);
    expect(JSON.stringify(await db().scimUser.findMany({ where: { organizationId } }))).not.toContain(user.password);
  });

  test("pages from 1 in an order that a change does not disturb", async () => {
    const { addUser, setActive, get, at } = await company();
    const ids = [];
    for (const name of "edcba") ids.push(await addUser(at(name)));
    const seen = [];
    for (const startIndex of [1, 3, 5]) {
      const page = await get("/Users", { startIndex, count: 2 });
      expect(page).toMatchObject({ startIndex, totalResults: 5, itemsPerPage: page.Resources.length });
      seen.push(...page.Resources.map(({ id }) => id));
      await setActive(ids[0], false);
    }
    expect(seen).toEqual(ids);
    expect(await get("/Users", { startIndex: -4, count: -1 })).toMatchObject({ startIndex: 1, itemsPerPage: 0 });
  });

  test("renames a group, and changes its members by a filter, by replacing them and by PUT", async () => {
    const { addUser, addGroup, send, patch, get, membersOf, at } = await company();
    const [one, two] = [await addUser(at("a")), await addUser(at("b"))];
    const id = await addGroup("Leads", [one, two]);
    const path = `/Groups/${id}`;
    await patch(path, { op: "replace", value: { id, displayName: "Chiefs" } });
    await patch(path, { op: "remove", path: `members[value eq "${one}"]` });
    expect(await get(path)).toMatchObject({ displayName: "Chiefs", members: [{ value: two }] });
    await patch(path, { op: "replace", path: "members", value: [{ value: one, display: at("a") }] });
    expect(await membersOf(id)).toEqual([one]);
    await send("DELETE", `/Users/${one}`);
    await send("PUT", path, { displayName: "Chiefs", members: [{ value: one }, { value: two }] });
    expect(await membersOf(id)).toEqual([two]);
    await patch(path, { op: "remove", path: "members" });
    expect(await membersOf(id)).toEqual([]);
    expect(outcome(await send("POST", "/Groups", { displayName: "chiefs" }))).toEqual([409, "uniqueness"]);
  });
});

test("a request of which one operation fails changes nothing", async () => {
  const { addUser, addGroup, patch, get, at } = await company();
  const user = await addUser(at("a"));
  const group = await addGroup("Leads", [user]);
  const both = async () => [await get(`/Users/${user}`), await get(`/Groups/${group}`)];
  const before = await both();
  const answers = [
    await patch(`/Users/${user}`, { op: "add", path: "title", value: "x" }, { op: "add", path: "active", value: "no" }),
    await patch(
      `/Groups/${group}`,
      { op: "remove", path: "members" },
      { op: "add", value: { members: [{ value: "x" }] } },
    ),
  ];
  expect(answers.map(outcome)).toEqual(Array(2).fill([400, "invalidValue"]));
  expect(await both()).toEqual(before);
});

test("bad input gets the RFC's error", async () => {
  const { addUser, send, at } = await company();
  const user = `/Users/${await addUser(at("a"))}`;
  const filtered = (filter) => `/Users?${new URLSearchParams({ filter })}`;
  const operation = (each) => ({ Operations: [each] });
  const cases = [
    [400, "invalidSyntax", "POST", "/Users", "{"],
    [400, "invalidSyntax", "POST", "/Users", "[]"],
    [400, "invalidSyntax", "PATCH", user, operation({ op: "move", path: "title" })],
    [400, "invalidValue", "POST", "/Users", { emails: [{ value: at("b") }] }],
    [400, "invalidValue", "POST", "/Users", { userName: { toString: 1 } }],
    [400, "invalidValue", "POST", "/Users", { userName: at("b"), title: "x".repeat(257) }],
    [400, "invalidValue", "POST", "/Users", { userName: at("b"), emails: Array(21).fill({ value: "x" }) }],
    [400, "invalidValue", "POST", "/Groups", { displayName: "x", members: [1] }],
    [400, "invalidValue", "PATCH", user, operation({ op: "remove", path: "userName" })],
    [400, "invalidValue", "GET", "/Users?count=many"],
    [400, "noTarget", "PATCH", user, operation({ op: "remove" })],
    ...['userName co "a"', 'id eq "a" or id eq "b"', 'id eq "a" and', 'id eq "\0"', 'nickName eq "a"', ""]
      .concat(`id eq "${"a".repeat(1_000)}"`)
      .map((filter) => [400, "invalidFilter", "GET", filtered(filter)]),
    [404, undefined, "GET", "/Users/%00"],
    [404, undefined, "POST", "/Bulk", {}],
    [405, undefined, "PUT", "/Users", {}],
    [405, undefined, "DELETE", "/Schemas"],
    [413, undefined, "POST", "/Users", { userName: "x".repeat(2_000_000) }],
  ];
  for (const [index, [status, scimType, ...request]] of cases.entries()) {
    const answer = await send(...request);
    expect([index, ...outcome(answer), answer.body.status]).toEqual([index, status, scimType, String(status)]);
  }
});

test("no path or filter reaches a prototype", async () => {
  const { addUser, addGroup, send, patch, get, at } = await company();
  const targets = [`/Users/${await addUser(at("a"))}`, `/Groups/${await addGroup("Leads")}`];
  const paths = [
    "__proto__.polluted",
    "constructor.prototype.polluted",
    "toString",
    "name.__proto__",
    "toString.polluted",
  ];
  for (const target of targets) {
    for (const path of [...paths, 'emails[__proto__ eq "x"].value', `${ENTERPRISE}:__proto__`]) {
      for (const operation of [{ path, value: "yes" }, { value: { [path]: "yes" } }]) {
        expect([path, ...outcome(await patch(target, { op: "add", ...operation }))]).toEqual([
          path,
          400,
          "invalidPath",
        ]);
      }
    }
  }
  expect(await get("/Users", { filter: 'constructor eq "x"' })).toMatchObject({ scimType: "invalidFilter" });
  const body = `{"userName":"${at("b")}","__proto__":{"active":false},"name":{"__proto__":{"polluted":1}}}`;
  expect((await send("POST", "/Users", body)).body).toMatchObject({ active: true, name: {} });
  expect([{}.polluted, {}.toString.polluted]).toEqual([undefined, undefined]);
});

test("a token reaches nothing of another organization, and no address outside its domains", async () => {
  const [ours, theirs] = [await company(), await company()];
  const user = await theirs.addUser(theirs.at("a"));
  const group = await theirs.addGroup("Leads", [user]);
  const body = { userName: ours.at("a"), displayName: "x", Operations: [{ op: "remove", path: "externalId" }] };
  for (const path of [`/Users/${user}`, `/Groups/${group}`]) {
    expect((await ours.send("GET", path)).status).toBe(404);
    for (const method of ["PUT", "PATCH", "DELETE"]) expect((await ours.send(method, path, body)).status).toBe(404);
  }
  expect([await ours.found("/Users", `id eq "${user}"`), (await ours.get("/Groups")).totalResults]).toEqual([[], 0]);
  const answers = [
    await ours.send("POST", "/Groups", { displayName: "Leads", members: [{ value: user }] }),
    await ours.send("POST", "/Users", { userName: theirs.at("a") }),
    await ours.send("POST", "/Users", { userName: ours.at("a").replace("@", "@sub.") }),
    await ours.patch(`/Users/${await ours.addUser(ours.at("a"))}`, { op: "add", value: { userName: theirs.at("a") } }),
  ];
  expect(answers.map(outcome)).toEqual(Array(4).fill([400, "invalidValue"]));
  const stranger = await scimClient(`${ours.token}x`).send("GET", "/Users");
  expect([stranger.status, stranger.headers.get("www-authenticate")]).toEqual([401, "Bearer"]);
});

test("the server describes itself", async () => {
  const { get } = await company();
  expect(await get("/ServiceProviderConfig")).toMatchObject({ patch: { supported: true }, bulk: { supported: false } });
  expect((await get("/ResourceTypes")).Resources.map(({ endpoint }) => endpoint)).toEqual(["/Users", "/Groups"]);
  expect((await get("/Schemas")).totalResults).toBe(3);
  expect((await get(`/Schemas/${USER}`)).attributes[0]).toMatchObject({ name: "userName", required: true });
});

test("an error stays among the last requests, however many work after it", async () => {
  const { send, get, organizationId } = await company();
  await send("POST", "/Users", { userName: "mira@elsewhere.example" });
  for (let count = 0; count < 27; count++) await get("/Schemas");
  const requests = await listRequests(organizationId);
  expect(requests).toHaveLength(26);
  expect(requests.at(-1)).toMatchObject({ method: "POST", path: "/Users", status: 400 });
  expect(requests.at(-1).error).toContain("no email address in a verified domain");
});
