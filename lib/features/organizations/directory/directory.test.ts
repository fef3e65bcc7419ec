import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { startLocalProvider } from "@/lib/dev/local-provider";
import { listen, loopback } from "@/lib/dev/ports";
import { db } from "@/lib/platform/db/client";
import { loadSession } from "@/lib/sessions/read";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox } from "@/lib/testing/world";
import { deleteUser } from "@/lib/users/delete";
import { findOpenInvitations } from "@/lib/users/invitations/find";
import { mergeUsers } from "@/lib/users/merge/merge";
import { visitOf } from "@/tools/testing/forms";
import { createPasswordUser, tryPassword } from "@/tools/testing/passwords";
import { connectDirectory, scimClient } from "@/tools/testing/scim";
import { connect, open } from "@/tools/testing/sso";
import { acceptInvitation } from "../functions";
import { inviteMember } from "../invitations";
import { dropStaleRoles } from "../jobs";
import { removeMember, setMemberRole } from "../members";
import { deleteOrganization } from "../organizations";
import { createToken, newToken } from "./manage";

const inbox = useInbox();
const cli = { actor: "cli" };
const usePlan = (plan) => useConfig({ features: { organizations: plan } });

beforeEach(async () => {
  usePlan(true);
  await db().rateLimit.deleteMany();
});

/** An organization with a connection and a directory, in which the group `leads` gives the role admin. */
async function company() {
  const org = await connect();
  await org.post("groups/map", { group: "leads", role: "admin" });
  const scim = await connectDirectory(org);
  /** A colleague who is in the directory, and has signed in. */
  async function hire(attributes = {}, changes = {}) {
    const person = org.colleague(changes);
    const entry = await scim.addUser(person.email, attributes);
    const browser = await org.signIn(person);
    return { person, entry, browser, userId: await browser.userId(), opens: () => open(browser, org.slug) };
  }
  /** A member who has a password, and has never used the connection. */
  async function invited() {
    const user = await createPasswordUser({ email: org.colleague().email });
    await db().member.create({ data: { organizationId: org.organizationId, userId: user.id, role: "member" } });
    const browser = await tryPassword(user.email);
    return { user, opens: () => open(browser, org.slug) };
  }
  const claimOf = async (browser, name) => (await browser.session()).claims[`urn:${org.id}:${name}`];
  return { ...org, scim, hire, invited, claimOf };
}

describe("groups and attributes", () => {
  test("are there at the first sign-in, change with nobody signing in, and outweigh the provider's", async () => {
    const { scim, colleague, signIn, roleOf, claimOf, id } = await company();
    const person = colleague({ groups: ["other"] });
    const entry = await scim.addUser(person.email, { title: "Designer" });
    const group = await scim.addGroup("leads", [entry]);
    const browser = await signIn(person);
    const userId = await browser.userId();
    const state = async () => [await roleOf(userId), await claimOf(browser, "groups"), await claimOf(browser, "title")];
    expect(await state()).toEqual(["admin", ["leads"], "Designer"]);

    await scim.patch(`/Groups/${group}`, { op: "replace", path: "displayName", value: "former" });
    await scim.patch(`/Users/${entry}`, { op: "replace", path: "title", value: "Adviser" });
    expect(await state()).toEqual(["member", ["former"], "Adviser"]);
    await scim.patch(`/Groups/${group}`, { op: "replace", path: "displayName", value: "leads" });
    await db().account.updateMany({
      where: { provider: id },
      data: { claimsReadAt: new Date(0), idTokenReadAt: new Date(0) },
    });
    await db().session.updateMany({ where: { userId }, data: { accountId: null } });
    expect(await state()).toEqual(["admin", ["leads"], "Adviser"]);

    await scim.send("DELETE", `/Groups/${group}`);
    await scim.patch(`/Users/${entry}`, { op: "remove", path: "title" });
    await signIn({ ...person, groups: ["leads"] });
    expect(await state()).toEqual(["member", [], undefined]);
  });

  test("come from the provider until the directory sends a group, which also counts by its externalId", async () => {
    const { scim, hire, roleOf } = await company();
    const { entry, userId } = await hire({}, { groups: ["leads"] });
    expect(await roleOf(userId)).toBe("admin");
    await scim.addGroup("Staff", [entry]);
    expect(await roleOf(userId)).toBe("member");
    await scim.addGroup("Team leads", [entry], { externalId: "leads" });
    expect(await roleOf(userId)).toBe("admin");
  });

  test("that a stopped process left behind are brought in line by the hourly job", async () => {
    const { scim, hire, roleOf } = await company();
    const { entry, userId } = await hire();
    const groups = { create: { groupId: await scim.addGroup("leads") } };
    await db().scimUser.update({ where: { id: entry }, data: { isBehind: true, groups } });
    await dropStaleRoles.run({ signal: new AbortController().signal });
    expect(await roleOf(userId)).toBe("admin");
  });
});

describe("a directory", () => {
  test("does not reach, change, link or raise a user by their address alone", async () => {
    const { scim, colleague, invited, start, roleOf, ownerId } = await company();
    const outsider = await createPasswordUser({ email: colleague().email });
    const { user: member } = await invited();
    const stored = () =>
      db().user.findMany({
        where: { id: { in: [outsider.id, member.id] } },
        include: { accounts: true },
        orderBy: { id: "asc" },
      });
    const before = await stored();
    expect((await scim.get("/Users")).totalResults).toBe(0);
    expect((await scim.send("DELETE", `/Users/${ownerId}`)).status).toBe(404);

    const entries = [await scim.addUser(outsider.email), await scim.addUser(member.email, { roles: ["owner"] })];
    await scim.addGroup("leads", entries);
    expect((await start(colleague({ email: outsider.email }))).at.page).toBe("/sign-in/code");
    expect([await roleOf(outsider.id), await roleOf(member.id)]).toEqual([undefined, "member"]);
    for (const entry of entries) {
      await scim.patch(`/Users/${entry}`, { op: "replace", value: { userName: colleague().email, displayName: "X" } });
      await scim.send("DELETE", `/Users/${entry}`);
    }
    expect(await stored()).toEqual(before);
  });

  test("brings nobody back who was removed", async () => {
    const { scim, hire, signIn, organizationId } = await company();
    const { person, entry, userId, opens } = await hire();
    await removeMember(organizationId, userId, cli);
    for (const active of [false, true]) await scim.setActive(entry, active);
    await signIn(person);
    expect(await opens()).toBe("not_found");
  });

  test("is held to the plan, which never stops a deactivation", async () => {
    const { scim, hire, invited, colleague, signIn } = await company();
    const [{ entry, opens }, { user }] = [await hire(), await invited()];
    const waiting = colleague();
    await scim.addUser(waiting.email);
    usePlan({ limits: { members: 2 }, offers: { directory: false } });
    expect((await scim.send("POST", "/Users", { userName: colleague().email })).status).toBe(403);
    expect((await signIn(waiting)).at.query.error).toBe("too_many_members");
    await scim.addUser(user.email);
    usePlan({ limits: () => Promise.reject(new Error("Billing is down.")) });
    await scim.setActive(entry, false);
    expect(await opens()).toBe("not_found");
  });

  test("deactivates while the plan's function hangs", async () => {
    const { scim, hire } = await company();
    const { entry, opens } = await hire();
    usePlan({ limits: () => new Promise(() => {}) });
    await scim.setActive(entry, false);
    expect(await opens()).toBe("not_found");
  });

  test("goes with its organization, and outlasts a user", async () => {
    const { scim, hire, organizationId } = await company();
    const { entry, userId } = await hire();
    await deleteUser(userId, cli);
    await scim.setActive(entry, false);
    await deleteOrganization(organizationId, cli);
    expect((await scim.send("GET", "/Users")).status).toBe(401);
  });
});

describe("a deactivation", () => {
  test("reaches a member who never used the connection, and one whose address has changed on either side", async () => {
    const { scim, hire, invited, colleague, signIn, slug } = await company();
    const move = (id) => db().user.update({ where: { id }, data: { email: `${id}@home.example` } });
    const [plain, moved, renamed, early] = [await invited(), await invited(), await hire(), colleague()];
    const earlyBrowser = await signIn(early);
    await move(await earlyBrowser.userId());
    const entries = [];
    for (const { email } of [plain.user, moved.user, early]) entries.push(await scim.addUser(email));
    await move(moved.user.id);
    const states = () => Promise.all([plain.opens(), moved.opens(), renamed.opens(), open(earlyBrowser, slug)]);
    expect(await states()).toEqual(Array(4).fill("allowed"));

    for (const entry of entries) await scim.send("DELETE", `/Users/${entry}`);
    await scim.send("PUT", `/Users/${renamed.entry}`, { userName: "gone@elsewhere.example", active: false });
    expect(await states()).toEqual(Array(4).fill("not_found"));
  });

  test("keeps out someone who has not joined yet, by the connection and by an invitation", async () => {
    const { scim, colleague, signIn, roleOf, organizationId } = await company();
    const person = colleague();
    const entry = await scim.addUser(person.email, { active: false });
    const userId = await (await signIn(person)).userId();
    await inviteMember(organizationId, { email: person.email, role: "admin" }, cli);
    const [{ id }] = await findOpenInvitations(person.email);
    expect(await acceptInvitation(id, { actor: userId })).toMatchObject({ error: "directory_deactivated" });
    await signIn(person);
    expect(await roleOf(userId)).toBeUndefined();
    await scim.setActive(entry, true);
    await signIn(person);
    expect(await roleOf(userId)).toBe("admin");
  });

  test("takes the claims, and is not lifted by an owner, or by giving the address to a newcomer", async () => {
    const { scim, hire, signIn, owner, slug, claimOf } = await company();
    const { person, entry, userId, browser, opens } = await hire({ externalId: "1", title: "Designer" });
    await scim.send("DELETE", `/Users/${entry}`);
    expect(await claimOf(browser, "title")).toBeUndefined();
    expect((await owner.post(`/orgs/${slug}/members/restore`, { userId })).query.error).toBe("directory_deactivated");
    const second = await scim.addUser(person.email, { externalId: "2" });
    expect(await opens()).toBe("not_found");
    await signIn(person);
    expect(await opens()).toBe("allowed");

    await scim.send("DELETE", `/Users/${second}`);
    expect(await opens()).toBe("not_found");
    await scim.addUser(person.email, { externalId: "2" });
    expect(await opens()).toBe("allowed");
  });

  test("of the last owner leaves them nothing, and an active entry lifts no suspension by the provider", async () => {
    const { scim, hire, organizationId, ownerId, roleOf, slug } = await company();
    const [last, refused, heir] = [await hire(), await hire(), await hire()];
    await setMemberRole(organizationId, last.userId, "owner", cli);
    await removeMember(organizationId, ownerId, cli);
    await db().member.updateMany({ where: { userId: refused.userId }, data: { suspendedFor: "refused" } });
    await scim.setActive(refused.entry, true);
    await scim.setActive(last.entry, false);
    expect([await open(last.browser, slug, "sso:manage"), await refused.opens()]).toEqual(["not_found", "not_found"]);
    expect(await roleOf(heir.userId)).toBe("owner");
  });
});

describe("a token's creator", () => {
  async function creator() {
    const org = await company();
    const { organizationId: id, slug, ownerId } = org;
    const hired = await org.hire();
    await setMemberRole(id, hired.userId, "owner", cli);
    const { token } = await createToken({ id, slug, name: slug }, { actor: hired.userId });
    const { email } = await db().user.findUnique({ where: { id: ownerId } });
    const warning = async (to = email) => (await inbox.nextMail(to, /Replace the directory token/)).text;
    return { ...org, ...hired, own: scimClient(token), warning, ending: `lys_…${token.slice(-4)}` };
  }

  test.each([
    ["is removed", ({ organizationId, userId }) => removeMember(organizationId, userId, cli)],
    ["gets a lower role", ({ organizationId, userId }) => setMemberRole(organizationId, userId, "admin", cli)],
    ["is deactivated", ({ own, entry }) => own.setActive(entry, false)],
    ["is deleted", ({ userId }) => deleteUser(userId, cli)],
  ])("%s: the token works on, and the owners are told", async (_, end) => {
    const org = await creator();
    await end(org);
    expect(await org.warning()).toContain(org.ending);
    await org.own.addUser(org.colleague().email);
  });

  test("is still known after a merge", async () => {
    const { organizationId: id, slug, hire, ownerId } = await company();
    const [{ userId }, heir] = [await hire(), await hire()];
    await setMemberRole(id, heir.userId, "owner", cli);
    await createToken({ id, slug, name: slug }, { actor: ownerId });
    await mergeUsers(ownerId, userId, cli);
    await removeMember(id, userId, cli);
    await inbox.nextMail(heir.person.email, /Replace the directory token/);
  });

  test("cannot activate themselves with it, and their successor is told", async () => {
    const { organizationId, ownerId, hire, own, scim, entry, person, opens, warning, ending } = await creator();
    const heir = await hire();
    await removeMember(organizationId, ownerId, cli);
    await own.patch(`/Users/${entry}`, { op: "replace", value: { active: false, externalId: "1" } });
    expect(await warning(heir.person.email)).toContain(ending);
    expect((await own.patch(`/Users/${entry}`, { op: "replace", value: { active: true } })).status).toBe(403);
    await own.send("DELETE", `/Users/${entry}`);
    expect((await own.send("POST", "/Users", { userName: person.email, externalId: "1" })).status).toBe(403);
    expect(await opens()).toBe("not_found");
    await scim.addUser(person.email, { externalId: "1" });
    expect(await opens()).toBe("allowed");
  });

  test("can if they are the only member, as when they try the directory out", async () => {
    const { organizationId, ownerId, own, entry, opens } = await creator();
    await removeMember(organizationId, ownerId, cli);
    for (const active of [false, true]) await own.setActive(entry, active);
    expect(await opens()).toBe("allowed");
  });
});

describe("the directory page", () => {
  test("shows a token once, stores its hash, and replaces it with no gap, whatever the plan has become", async () => {
    const { owner, slug, organizationId, signIn } = await connect();
    const post = async (verb, form = {}, browser = owner) =>
      (await browser.post(`/orgs/${slug}/directory/${verb}`, form)).query;
    async function shown() {
      const visit = await visitOf(owner);
      return (await newToken.take(visit, (await loadSession(visit)).id, () => true))?.token;
    }
    const create = () => post("create").then(shown);
    const statusOf = async (token) => (await scimClient(token).send("GET", "/Users")).status;

    usePlan({ offers: { directory: false } });
    expect(await post("create")).toMatchObject({ error: "not_in_plan" });
    usePlan(true);
    await post("create", {}, await signIn());
    const first = await create();
    const stored = await db().scimToken.findMany({ where: { organizationId } });
    expect([first.slice(0, 4), await shown(), stored.length]).toEqual(["lys_", undefined, 1]);
    expect(JSON.stringify(stored)).not.toContain(first.slice(4));

    usePlan({ offers: { directory: false } });
    const second = await create();
    expect([await statusOf(first), await statusOf(second)]).toEqual([200, 200]);
    await post("revoke", { id: stored[0].id });
    expect([await statusOf(first), await statusOf(second)]).toEqual([401, 200]);
  });

  test("removes a directory that has no token, with its roles, and leaves its leavers to the provider", async () => {
    const { scim, hire, owner, slug, organizationId, roleOf, signIn } = await company();
    const [lead, leaver] = [await hire(), await hire()];
    await scim.addGroup("leads", [lead.entry]);
    await scim.setActive(leaver.entry, false);
    const remove = async () => (await owner.post(`/orgs/${slug}/directory/remove`)).query;
    expect(await remove()).toMatchObject({ error: "directory_in_use" });
    await db().scimToken.deleteMany({ where: { organizationId } });
    expect(await remove()).toEqual({ notice: "directory_removed" });
    expect([await roleOf(lead.userId), await leaver.opens()]).toEqual(["member", "not_found"]);
    await signIn(leaver.person);
    expect(await leaver.opens()).toBe("allowed");
  });
});

test("a local provider's switches page acts as a directory", async () => {
  const { scim, colleague, signIn, roleOf, slug } = await company();
  const app = createServer(async (request, response) => {
    const init = { method: request.method, headers: request.headers, body: (await text(request)) || undefined };
    const answer = await new TestBrowser().fetch(request.url, init);
    response.writeHead(answer.status).end(await answer.text());
  });
  const local = await startLocalProvider({ appUrl: `http://${loopback}:${await listen(app)}` });
  onTestFinished(() => Promise.all([local.stop(), once(app.close(), "close")]));
  const person = colleague();
  const browser = await signIn(person);
  for (const sub of ["maya", "priya"]) local.savePerson({ sub, email: "" });
  async function sync(groups, active) {
    local.savePerson({ sub: "jonas", email: person.email, groups });
    const body = new URLSearchParams({ directoryToken: scim.token, active });
    expect(await (await fetch(local.url, { method: "POST", body })).text()).toContain("The app has the people");
    return [await roleOf(await browser.userId()), await open(browser, slug)];
  }
  expect(await sync(["leads"], "jonas")).toEqual(["admin", "allowed"]);
  expect(await sync([], "jonas")).toEqual(["member", "allowed"]);
  expect(await sync([], "")).toEqual(["member", "not_found"]);
});
