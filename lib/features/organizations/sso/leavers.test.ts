import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import * as z from "zod";
import { requireCaller } from "@/lib/api/require-caller";
import { defineTool } from "@/lib/api/tool";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { finishBackgroundWork } from "@/lib/platform/background";
import { schemaOf } from "@/lib/platform/config/database-schema";
import { settings } from "@/lib/platform/config/settings";
import { db, pool } from "@/lib/platform/db/client";
import { defineFeature, featureColumns } from "@/lib/platform/features";
import { eventTypes } from "@/lib/providers/oauth/shared-signals";
import { parseProviders } from "@/lib/providers/registry";
import { TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator } from "@/lib/testing/factors";
import { useConfig, useInbox, useSettings, useStandIn } from "@/lib/testing/world";
import { deleteUser } from "@/lib/users/delete";
import { findOpenInvitations } from "@/lib/users/invitations/find";
import { makeKey } from "@/tools/testing/api-keys";
import { useBuiltIn } from "@/tools/testing/built-in";
import { useFeature } from "@/tools/testing/features";
import { callTool, connectAgent, MCP_URL } from "@/tools/testing/mcp";
import { registeredClient, tokensFor } from "@/tools/testing/oauth-client";
import { createPasswordUser, PASSWORD, tryPassword } from "@/tools/testing/passwords";
import { connectDirectory } from "@/tools/testing/scim";
import { postEvent } from "@/tools/testing/security-events";
import { connect, open, prepare } from "@/tools/testing/sso";
import { findMembership } from "../find-membership";
import { getSharedToken } from "../grants";
import { inviteMember, withdrawMemberInvitation } from "../invitations";
import { handOver, listMembers, removeMember, setMemberRole } from "../members";
import { verifyDomain } from "./domains";
import { removeConnection, saveConnection, turnOn } from "./manage-connection";

const inbox = useInbox();
const cli = { actor: "cli" };
const ago = (hours) => new Date(Date.now() - hours * 3_600_000);

let events;
beforeEach(async () => {
  events = [];
  const note = (name) => (event) => void events.push([name, event.reason]);
  useConfig({
    features: { organizations: true },
    events: { memberSuspended: note("suspended"), memberRestored: note("restored") },
  });
  await db().rateLimit.deleteMany();
});

/** An organization with a connection, and a colleague who has joined by it and also has a password. */
async function joined(options?) {
  const org = await connect(options);
  return { ...org, ...(await addColleague(org)) };
}

async function addColleague({ id, idp, organizationId, link }) {
  const { person, user, browser } = await link();
  await browser.post("/confirm/start", { password: PASSWORD });
  const where = { organizationId, userId: user.id };
  const account = { userId: user.id, provider: id };
  return {
    ...{ person, user, browser, where },
    anHourPasses: (more = {}) =>
      db().account.updateMany({ where: account, data: { tokenIssuedAt: ago(1.01), ...more } }),
    async disable(type = eventTypes.accountDisabled) {
      const event = { sub_id: { format: "iss_sub", iss: idp.url, sub: person.sub }, events: { [type]: {} } };
      expect((await postEvent(id, await idp.mintEventToken(event))).status).toBe(202);
    },
  };
}

async function refuseGrant({ idp, person, anHourPasses }) {
  idp.revoke(person);
  await anHourPasses();
}

function call(token, organization?) {
  const request = new Request(`${settings().AUTH_URL}/api/teams`, { headers: { authorization: `Bearer ${token}` } });
  return requireCaller(request, { scope: [], ...(organization && { organization }) }).then(Boolean, (error) => {
    if (!error.answer) throw error;
    return false;
  });
}

const subjectsFor = async (email) => (await inbox.mails(email)).map(({ subject }) => subject).join("\n");

describe("every way of leaving, against all that a colleague holds", () => {
  const team = defineTool({
    name: "team",
    description: "Names a team.",
    scope: [],
    input: z.object({ slug: z.string() }),
    organization: ({ slug }) => slug,
    run: (_input, { organization }) => organization,
  });

  /** The colleague is an admin by a group. `working` gives the names of what opens the organization for them. */
  async function equipped(options?) {
    const org = await joined(options);
    const { slug, organizationId, idp, person, user, browser, post, signIn } = org;
    useConfig({ features: { organizations: true, apiKeys: true, oauthServer: true, emailCode: true } });
    useFeature(defineFeature({ name: "teams", tools: async () => [team] }));
    await post("groups/map", { group: "leads", role: "admin" });
    person.groups = ["leads"];
    await signIn(person);
    idp.person = person;

    const byPassword = await tryPassword(user.email);
    const byCode = new TestBrowser();
    await byCode.post("/sign-in/start", { method: "code", email: user.email });
    await byCode.submit({ code: await inbox.nextCode(user.email) });
    const { accessToken: jwt } = await (await byPassword.fetch("/api/v1/token", { method: "POST" })).json();
    const personalKey = await makeKey(byPassword);
    const organizationKey = await makeKey(browser, {}, `/orgs/${slug}/api-keys`);
    const app = await tokensFor(byPassword, await registeredClient(), { resource: `${settings().AUTH_URL}/api` });
    const forAgent = await tokensFor(byPassword, await registeredClient(), { resource: MCP_URL });
    const agent = await connectAgent(forAgent.access_token);
    const service = await useStandIn("service");
    await browser.approve(
      service,
      makePerson(),
      await browser.post(`/orgs/${slug}/grants/connect`, { provider: "service" }),
    );

    const opens = async (each) => (await open(each, slug)) === "allowed";
    const held = {
      organizationKey: () => call(organizationKey),
      sharedGrant: async () => (await getSharedToken(organizationId, "service")).ok,
      job: async () => (await findMembership(user.id, { slug })) !== null,
      session: () => opens(org.browser),
      password: () => opens(byPassword),
      mailedCode: () => opens(byCode),
      jwt: () => call(jwt, slug),
      personalKey: () => call(personalKey, slug),
      oauthToken: () => call(app.access_token, slug),
      mcp: async () => (await callTool(agent, "team", { slug })).slug === slug,
    };
    async function working() {
      const names = [];
      for (const [name, works] of Object.entries(held)) if (await works()) names.push(name);
      return names;
    }
    const all = Object.keys(held);
    expect(await working()).toEqual(all);
    return Object.assign(org, { held, all, working, byPassword, personalKey });
  }

  const UNATTENDED = ["organizationKey", "sharedGrant", "job"];

  const ways = {
    "the provider says that the account is disabled": { is: "disabled", happen: (org) => org.disable() },
    "the provider refuses the grant": { is: "refused", happen: refuseGrant },
    "the directory deactivates them": {
      is: "deactivated",
      async happen(org) {
        org.directory = await connectDirectory(org);
        org.entry = await org.directory.addUser(org.user.email);
        await org.directory.setActive(org.entry, false);
      },
      async undo({ signIn, person, working, directory, entry }) {
        await signIn(person);
        expect(await working()).toEqual([]);
        await directory.setActive(entry, true);
      },
    },
    "they are removed": {
      is: "gone",
      happen: ({ owner, slug, user }) => owner.post(`/orgs/${slug}/members/remove`, { userId: user.id }),
    },
    "they leave": { is: "gone", happen: ({ browser, slug }) => browser.post(`/orgs/${slug}/leave`) },
    "the provider refuses the client": {
      is: "active",
      async happen({ idp, anHourPasses }) {
        idp.always("refresh", { status: 401, body: { error: "invalid_client" } });
        await anHourPasses();
      },
    },
    "the provider is down": {
      is: "active",
      async happen({ idp, anHourPasses }) {
        idp.always("refresh", { status: 503, body: { error: "invalid_grant" } });
        await anHourPasses();
      },
    },
    "the refresh token reaches its known expiry": {
      is: "lapsed",
      async happen(org) {
        org.idp.next("token", { patch: { refresh_expires_in: 1 } });
        await org.signIn(org.person);
        await refuseGrant(org);
      },
    },
    "the only token expires": {
      is: "lapsed",
      options: { refresh: "none" },
      happen: ({ anHourPasses }) => anHourPasses({ expires_at: 1 }),
    },
    "the client id is changed": {
      is: "lapsed",
      async happen({ idp, person, post, client }) {
        idp.options.clientId = "another";
        idp.revoke(person);
        expect(await post("save", { ...client, clientId: "another" })).toEqual({ notice: "sso_saved" });
      },
    },
  };

  test.each(Object.entries(ways))("%s", async (_name, { is, options, happen, undo }) => {
    const org = await equipped(options);
    const { organizationId, slug, user, where, all, working, byPassword } = org;
    const isSuspended = ["disabled", "refused", "deactivated"].includes(is);
    await happen(org);

    expect(await working()).toEqual({ active: all, lapsed: UNATTENDED }[is] ?? []);
    // The rest of the site stays open.
    const { organizations } = await byPassword.session();
    expect([await call(org.personalKey), organizations.length]).toEqual([true, isSuspended || is === "gone" ? 0 : 1]);
    const [listed] = (await listMembers(organizationId, { email: user.email })).members;
    expect(listed?.suspendedFor ?? listed?.standing ?? "gone").toBe(is);
    const [own, owners] = [await subjectsFor(user.email), await subjectsFor((await org.owner.session()).user.email)];
    expect([/suspended/.test(own), /suspended/.test(owners), /again/.test(own), /again/.test(owners)]).toEqual([
      isSuspended,
      isSuspended,
      is === "lapsed",
      false,
    ]);
    if (is === "lapsed") {
      expect(await open(byPassword, slug)).toBe(`/orgs/${slug}/sign-in`);
      await db().member.updateMany({ where, data: { lapsedAt: ago(7 * 24 - 1) } });
      expect(await working()).toEqual(UNATTENDED);
      await db().member.updateMany({ where, data: { lapsedAt: ago(7 * 24 + 1) } });
      expect(await working()).toEqual([]);
    }

    await undo?.(org);
    org.browser = await org.signIn(org.person);
    expect(await working()).toEqual(is === "gone" ? [] : all);
    expect(await org.roleOf(user.id)).toBe(is === "gone" ? undefined : "admin");
    await finishBackgroundWork();
    expect(events).toEqual(
      isSuspended
        ? [
            ["suspended", is],
            ["restored", undefined],
          ]
        : [],
    );
  });

  test("whichever comes first after an hour asks the provider, once, and is refused itself", async () => {
    const org = await equipped();
    await org.anHourPasses();
    expect(await org.working()).toEqual(org.all);
    expect(org.idp.requests("refresh")).toHaveLength(1);

    await finishBackgroundWork();
    let statements = 0;
    const count = () => statements++;
    pool().on("acquire", count);
    onTestFinished(() => void pool().off("acquire", count));
    for (const name of ["session", "jwt", "personalKey", "organizationKey"]) await org.held[name]();
    expect(statements).toBe(4);

    for (const [name, works] of Object.entries(org.held)) {
      await refuseGrant(org);
      expect([name, await works()]).toEqual([name, false]);
      await db().rateLimit.deleteMany();
      await org.signIn(org.person);
    }
  });
});

describe("a suspension", () => {
  test("stops a member's changes and invitations, and keeps their account linked until they leave", async () => {
    const org = await joined();
    const { id, organizationId, slug, user, browser, ownerId } = org;
    await setMemberRole(organizationId, user.id, "admin", cli);
    const [email, by] = [`${randomUUID()}@example.com`, { actor: user.id }];
    await inviteMember(organizationId, { email, role: "admin" }, by);
    const account = await db().account.findFirstOrThrow({ where: { provider: id } });
    const unlink = async () => (await browser.post("/link-account/unlink", { accountId: account.id })).query.error;
    expect(await unlink()).toBe("account_of_membership");

    await refuseGrant(org);
    expect(await open(browser, slug)).toBe("not_found");
    expect(await setMemberRole(organizationId, user.id, "member", by)).toMatchObject({
      error: "organization_forbidden",
    });
    expect(await handOver(organizationId, user.email, { actor: ownerId })).toMatchObject({
      error: "member_is_suspended",
    });
    expect([await findOpenInvitations(email), await unlink()]).toEqual([[], "account_of_membership"]);
    await org.signIn(org.person);
    expect(await findOpenInvitations(email)).toHaveLength(1);

    await refuseGrant(org);
    expect(await open(browser, slug)).toBe("not_found");
    expect((await browser.post(`/orgs/${slug}/sign-in/leave`)).query.notice).toBe("member_left");
    expect(await unlink()).toBeUndefined();
  });

  test("is not lifted by a sign-in that the provider had answered before it", async () => {
    const org = await joined();
    const { code } = await giveAuthenticator(org.user.id);
    const paused = await org.signIn(org.person);
    await db().member.updateMany({
      where: org.where,
      data: { suspendedFor: "refused", suspendedAt: new Date(Date.now() + 1_000) },
    });
    await paused.submit({ code: code() });
    expect(await open(paused, org.slug)).toBe("not_found");
  });

  test("is lifted by an owner only where no connection is on", async () => {
    const { slug, owner, user, post, disable } = await joined();
    await disable(eventTypes.accountPurged);
    const lift = async () => (await owner.post(`/orgs/${slug}/members/restore`, { userId: user.id })).query;
    const byPassword = await tryPassword(user.email);
    expect(await lift()).toMatchObject({ error: "provider_decides" });
    await post("turn-off");
    expect(await open(byPassword, slug)).toBe("not_found");
    expect([await lift(), await open(byPassword, slug)]).toEqual([{ notice: "member_restored" }, "allowed"]);
    expect(events).toEqual([
      ["suspended", "disabled"],
      ["restored", undefined],
    ]);
    await post("turn-on");
    expect(await open(byPassword, slug)).toBe(`/orgs/${slug}/sign-in`);
    await post("turn-off");
    expect(await open(byPassword, slug)).toBe("allowed");
  });

  test("is not made for a grant that was stored as dead with no reason, and follows a refusal under a new client", async () => {
    const org = await joined();
    const { idp, slug, browser, client, post } = org;
    await db().account.updateMany({ where: { provider: org.id }, data: { deadAt: ago(500) } });
    expect(await open(browser, slug)).toBe(`/orgs/${slug}/sign-in`);
    idp.options.clientId = "another";
    await post("save", { ...client, clientId: "another" });
    await org.signIn(org.person);
    await refuseGrant(org);
    expect(await open(browser, slug)).toBe("not_found");
  });

  test("of the last owner as disabled leaves them nothing, and a member who is not suspended inherits", async () => {
    const org = await joined();
    const { organizationId, slug, user, ownerId, roleOf } = org;
    const [suspended, heir] = [await addColleague(org), await addColleague(org)];
    await setMemberRole(organizationId, user.id, "owner", cli);
    await setMemberRole(organizationId, suspended.user.id, "admin", cli);
    await removeMember(organizationId, ownerId, cli);
    await suspended.disable();
    await org.disable();

    expect([await roleOf(suspended.user.id), await roleOf(heir.user.id)]).toEqual(["admin", "owner"]);
    expect(await open(await tryPassword(user.email), slug, "sso:manage")).toBe("not_found");
    const by = { actor: heir.user.id };
    expect(await removeMember(organizationId, heir.user.id, by)).toMatchObject({ error: "last_owner" });
    await deleteUser(heir.user.id, cli);
    expect([await roleOf(suspended.user.id), await roleOf(user.id)]).toEqual(["admin", "owner"]);
  });

  test("after a refusal leaves owners the page that mends the connection, while none of them is active", async () => {
    const org = await joined();
    const { organizationId, slug, user, browser, ownerId, post, roleOf } = org;
    const [second, member] = [await addColleague(org), await addColleague(org)];
    for (const { id } of [user, second.user]) await setMemberRole(organizationId, id, "owner", cli);
    await removeMember(organizationId, ownerId, cli);
    const state = async () => [await open(browser, slug), await open(browser, slug, "sso:manage")];

    await refuseGrant(org);
    expect(await state()).toEqual(["not_found", "not_found"]);
    await refuseGrant({ ...org, ...second });
    await open(second.browser, slug);
    expect([...(await state()), await roleOf(member.user.id)]).toEqual(["not_found", "allowed", "member"]);
    expect(await removeMember(organizationId, member.user.id, { actor: user.id })).toMatchObject({ ok: false });

    const byPassword = await tryPassword(user.email);
    expect(await post("turn-off", {}, byPassword)).toEqual({ notice: "sso_turned_off" });
    await byPassword.post(`/orgs/${slug}/members/restore`, { userId: user.id });
    expect(await open(byPassword, slug)).toBe("allowed");
  });
});

describe("a removal", () => {
  const moved = (email) => `new-${email}`;
  const tricks = {
    async unlinking({ id, browser }) {
      const account = await db().account.findFirstOrThrow({ where: { provider: id } });
      expect((await browser.post("/link-account/unlink", { accountId: account.id })).query.error).toBeUndefined();
    },
    "deleting the user": ({ user }) => deleteUser(user.id, cli),
    async "another address and subject for the same user"({ user, person }) {
      Object.assign(person, { email: moved(person.email), sub: randomUUID() });
      await db().user.update({ where: { id: user.id }, data: { email: person.email } });
    },
    async "deleting the user, and another address at the provider"({ user, person }) {
      await deleteUser(user.id, cli);
      person.email = moved(person.email);
    },
    async "deleting a user whose removal has only their id"({ user, person, where }) {
      await db().removedMember.updateMany({ where, data: { hashes: [] } });
      await deleteUser(user.id, cli);
      person.sub = randomUUID();
    },
    async "replacing the connection"({ organizationId, id, client }) {
      await removeConnection(organizationId, id, cli);
      await saveConnection(organizationId, { ...client, scopes: "", claims: "" }, cli);
      await turnOn(organizationId, cli);
    },
  };

  async function comeBack({ signIn, person }) {
    const browser = await signIn(person);
    if (browser.at.page === "/sign-in/code") await browser.submit({ code: await inbox.nextCode(person.email) });
    return (await browser.session()).organizations.map(({ role }) => role);
  }

  test.each(Object.entries(tricks))("outlasts %s, until an invitation", async (_name, trick) => {
    const org = await joined();
    const { organizationId, person, user } = org;
    await removeMember(organizationId, user.id, cli);
    await trick(org);
    expect(await comeBack(org)).toEqual([]);
    await inviteMember(organizationId, { email: person.email, role: "admin" }, cli);
    expect(await comeBack(org)).toEqual(["admin"]);
    expect(await db().removedMember.count({ where: { organizationId } })).toBe(0);
  });

  test("from before the table is taken from the audit log, unless they are a member again", async () => {
    const { organizationId } = await prepare();
    const [out, back] = [await createPasswordUser(), await createPasswordUser()];
    const add = ({ id: userId }) => db().member.create({ data: { organizationId, userId, role: "member" } });
    for (const user of [out, back]) await add(user).then(() => removeMember(organizationId, user.id, cli));
    await add(back);
    await db().removedMember.deleteMany();
    const migration = readFileSync("prisma/migrations/20261230071453_leavers/migration.sql", "utf8");
    const schema = schemaOf(settings().DATABASE_URL);
    await pool().query(
      `BEGIN; SET LOCAL search_path = "${schema}"; ${migration.slice(migration.indexOf("INSERT"))} COMMIT`,
    );
    expect(await db().removedMember.findMany({ where: { organizationId } })).toMatchObject([{ userId: out.id }]);
  });

  test("holds for a member who came by invitation, also after one that was withdrawn, and stores no address", async () => {
    const org = await connect();
    const { organizationId } = org;
    const person = org.colleague();
    const { id: userId, email } = await createPasswordUser({ email: person.email });
    await db().member.create({ data: { organizationId, userId, role: "member" } });
    await removeMember(organizationId, userId, cli);
    await inviteMember(organizationId, { email, role: "member" }, cli);
    await withdrawMemberInvitation(organizationId, { email }, cli);
    expect(await comeBack({ ...org, person })).toEqual([]);

    expect(JSON.stringify(await db().removedMember.findMany({ where: { organizationId } }))).not.toContain(org.domain);
    expect(await featureColumns()).toContainEqual(expect.objectContaining({ column: "removalKey" }));
  });
});

describe("a role", () => {
  test("that an invitation offers is given to a newcomer who comes by single sign-on", async () => {
    const { organizationId, colleague, signIn } = await connect();
    const person = colleague();
    await inviteMember(organizationId, { email: person.email, role: "admin" }, cli);
    expect((await (await signIn(person)).session()).organizations).toMatchObject([{ role: "admin" }]);
  });

  test.each([
    ["admin", "member_role_changed"],
    ["member", "member_role_by_group"],
  ])("of %s that is saved for an admin by a group holds when the group goes", async (role, notice) => {
    const { slug, owner, post, colleague, signIn, roleOf } = await connect();
    await post("groups/map", { group: "leads", role: "admin" });
    const person = colleague({ groups: ["leads"] });
    const userId = await (await signIn(person)).userId();
    expect((await owner.post(`/orgs/${slug}/members/role`, { userId, role })).query).toEqual({ notice });
    expect(await roleOf(userId)).toBe("admin");
    await signIn({ ...person, groups: [] });
    expect(await roleOf(userId)).toBe(role);
  });
});

describe("Google's issuer", () => {
  test("in a connection admits only accounts that the company manages, and gives a grant to check", async () => {
    const { id, organizationId, slug, domain, post, colleague } = await prepare();
    const google = await useBuiltIn("google");
    // So that no name is looked up, and each request goes to the stand-in.
    useSettings({ AUTH_PRIVATE_ORIGINS: google.hosts.map((host) => `https://${host}`).join(",") });
    await verifyDomain(organizationId, domain, cli);
    const { clientId, clientSecret } = google.options;
    expect(await post("save", { issuer: google.urls.issuer, clientId, clientSecret })).toEqual({ notice: "sso_saved" });
    await post("turn-on");
    async function signIn(person, form = {}) {
      const browser = new TestBrowser();
      await browser.approve(google, person, await browser.post("/sign-in/sso/start", { email: person.email, ...form }));
      if (browser.at.page === "/sign-in/welcome") await browser.submit({ name: "Mira Holt" });
      return browser;
    }

    for (const hd of [undefined, "elsewhere.example"]) {
      expect((await signIn(colleague({ hd }))).at.query.error).toBe("not_admitted");
    }
    const person = colleague({ hd: domain });
    const browser = await signIn(person);
    expect(await open(browser, slug)).toBe("allowed");
    await browser.approve(google, person, await browser.post("/confirm/start", { provider: id }));
    expect(browser.at.query.error).toBeUndefined();

    // Google sends a refresh token again only after asking for consent.
    const where = { provider: id };
    await db().account.updateMany({ where, data: { deadAt: new Date() } });
    await signIn(person, { renew: "on" });
    google.revoke(person);
    await db().account.updateMany({ where, data: { tokenIssuedAt: ago(2) } });
    expect(await open(browser, slug)).toBe("not_found");
  });

  test("under another id in the settings is held to `hd` too", () => {
    const given = {
      ID: "id",
      SECRET: "secret",
      ISSUER: "https://accounts.google.com",
      ALLOWED_DOMAINS: "acme.example",
    };
    const environment = Object.fromEntries(Object.entries(given).map(([name, value]) => [`AUTH_STAFF_${name}`, value]));
    const { admits } = parseProviders(environment).providers.find(({ id }) => id === "staff");
    expect([admits({ hd: "acme.example" }), admits({ email: "mira@acme.example" })]).toEqual([true, false]);
  });
});
