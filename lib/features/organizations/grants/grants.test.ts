import { randomUUID } from "node:crypto";
import { beforeEach, describe, expect, test } from "vitest";
import { deleteUser, getAccessToken } from "@/lib";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { inRequest } from "@/lib/http/current-request";
import { keepAlive } from "@/lib/jobs/keep-alive";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { featureColumns } from "@/lib/platform/features";
import { signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useStandIn } from "@/lib/testing/world";
import { retryInterrupted } from "@/lib/tokens/retry-interrupted";
import { useBuiltIn } from "@/tools/testing/built-in";
import { removeMember, setMemberRole } from "../members";
import { deleteOrganization } from "../organizations";
import { getSharedToken, sharedFetch } from ".";
import { listSharedGrants } from "./list";

const inbox = useInbox();
const cli = { actor: "cli" };
const useOptions = (organizations) => useConfig({ features: { organizations } });

beforeEach(() => useOptions(true));

/** An organization with an owner, an admin and a member. */
async function setUp(standIn) {
  const { id, slug } = await db().organization.create({ data: { slug: randomUUID(), name: "Acme" } });
  async function join(role) {
    const email = `${randomUUID()}@example.com`;
    const browser = await signInAs({ email });
    const userId = await browser.userId();
    await db().member.create({ data: { organizationId: id, userId, role } });
    return Object.assign(browser, { email, id: userId });
  }
  const [owner, admin, member] = [await join("owner"), await join("admin"), await join("member")];
  const [page, person, where] = [`/orgs/${slug}/grants`, makePerson(), { organizationId: id }];
  const start = (browser = admin) => browser.post(`${page}/connect`, { provider: standIn.id });
  const row = () => db().sharedGrant.findFirstOrThrow({ where });
  const token = (options) => getSharedToken(id, standIn.id, { waitMs: 20_000, ...options });
  const change = (data) => db().sharedGrant.updateMany({ where, data });
  return {
    ...{ id, owner, admin, member, page, person, start, row, token, change },
    connect: async (browser = admin, who = person) => (await browser.approve(standIn, who, await start(browser))).query,
    disconnect: async (grantId) => admin.post(`${page}/disconnect`, { id: grantId ?? (await row()).id }),
    expire: () => change({ expires_at: 1 }),
    works: async () => standIn.accepts((await token()).accessToken),
  };
}

async function connected(options = {}) {
  const acme = await useStandIn("acme", options);
  const org = await setUp(acme);
  expect(await org.connect()).toMatchObject({ notice: "grant_connected" });
  return { acme, ...org };
}

const hasGrant = (acme, person) => finishBackgroundWork().then(() => acme.hasGrant(person));

test("a grant that acts as a locked user pauses while the lock lasts", async () => {
  const { id, admin, token, works } = await connected();
  const lock = (ms) => db().user.update({ where: { id: admin.id }, data: { lockedUntil: new Date(Date.now() + ms) } });
  await lock(60_000);
  expect(await token()).toEqual({ ok: false, error: "reconnect_required" });
  expect(await listSharedGrants(id)).toMatchObject([{ isPaused: true }]);
  await lock(-1);
  expect(await works()).toBe(true);
});

test("an administrator who impersonates a member gets no shared token", async () => {
  const { acme, id, member, token } = await connected();
  const administrator = await signInAs({ roles: ["Admin"] });
  await administrator.post("/admin/change", { change: "impersonate", userId: member.id });
  async function tryAs({ jar }) {
    const request = new Request(process.env.AUTH_URL, {
      headers: { cookie: await jar.getCookieString(process.env.AUTH_URL) },
    });
    const results = await inRequest(request, () =>
      Promise.all([token(), sharedFetch(id, "acme", `${acme.url}/userinfo`)]),
    );
    return results.map(({ error }) => error);
  }
  expect(await tryAs(administrator)).toEqual(["impersonating", "impersonating"]);
  expect(await tryAs(member)).toEqual([undefined, undefined]);
});

test("a shared grant's refresh whose answer was lost is tried again with no caller", async () => {
  const { acme, expire, token, change, row, works } = await connected({
    refresh: "rotate-strict",
    refreshGraceSeconds: 30,
  });
  await expire();
  acme.next("refresh", { when: "after", drop: true });
  expect(await token()).toEqual({ ok: false, error: "provider_unavailable" });
  await change({ retryAt: new Date(0) });
  await retryInterrupted();
  expect(await row()).toMatchObject({ failures: 0, leaseUntil: null });
  expect(await works()).toBe(true);
});

test("a shared grant is encrypted, serves only its organization, and is no way to sign in", async () => {
  const { acme, admin, person, row, token } = await connected();
  const { accessToken } = await token();
  expect(acme.accepts(accessToken)).toBe(true);
  const { id, access_token } = await row();
  const column = (await featureColumns()).find(({ table, column }) => table + column === "SharedGrantaccess_token");
  expect(access_token).not.toContain(accessToken);
  expect(column.decrypt(access_token, id)).toBe(accessToken);

  expect(await (await setUp(acme)).token()).toEqual({ ok: false, error: "not_connected" });
  await expect(getSharedToken(undefined, "acme")).rejects.toThrow("must be a string");
  expect(await getAccessToken(admin.id, "acme")).toEqual({ ok: false, error: "not_connected" });
  expect((await new TestBrowser().through(acme, person)).page).toBe("/sign-in/welcome");
  useOptions(false);
  expect(await token()).toEqual({ ok: false, error: "not_connected" });
});

test("only one who may manage grants connects, from start to end and in one session", async () => {
  const acme = await useStandIn();
  const { id, owner, admin, member, page, person, start, token } = await setUp(acme);
  expect((await start(member)).response.status).toBe(403);
  expect((await admin.post(`${page}/connect`, { provider: "other" })).query.error).toBe("grant_not_offered");

  const asAdmin = await start();
  await setMemberRole(id, admin.id, "member", cli);
  expect((await admin.approve(acme, person, asAdmin)).query.error).toBe("organization_forbidden");
  expect(await hasGrant(acme, person)).toBe(false);

  const asOwner = await start(owner);
  await owner.post("/sign-out/submit");
  expect((await owner.approve(acme, person, asOwner)).query.error).toBe("expired");
  expect((await token()).error).toBe("not_connected");
});

test("cancelling a reconnect leaves the grant, and finishing one revokes the last", async () => {
  const { acme, owner, person, connect, disconnect, row, works } = await connected();
  const first = await row();
  acme.options.deny = true;
  expect(await connect()).toMatchObject({ error: "cancelled" });
  expect(await works()).toBe(true);
  acme.options.deny = false;
  await connect(owner, makePerson());
  expect((await disconnect(first.id)).query.error).toBe("grant_gone");
  expect([await works(), await hasGrant(acme, person)]).toEqual([true, false]);
});

test("twenty callers share one refresh, and the keep-alive job makes the next", async () => {
  const { acme, change, expire, token, works } = await connected({ refresh: "rotate-strict" });
  await expire();
  const tokens = await Promise.all(Array.from({ length: 20 }, () => token()));
  expect(tokens.every(({ accessToken }) => acme.accepts(accessToken))).toBe(true);
  expect(acme.requests("refresh")).toHaveLength(1);
  await change({ keepAliveAt: new Date(0) });
  await keepAlive.run({ signal: new AbortController().signal });
  expect([acme.requests("refresh").length, await works()]).toEqual([2, true]);
});

test("sharedFetch renews a refused token, and a dead grant has the administrators asked once", async () => {
  const { acme, id, owner, admin, member, person, connect, token, works } = await connected();
  const call = () => sharedFetch(id, "acme", acme.urls.resource, { waitMs: 20_000 });
  acme.expireAccessTokens(person);
  expect((await call()).response.status).toBe(200);
  acme.revoke(person);
  expect([(await call()).error, (await token()).error]).toEqual(["reconnect_required", "reconnect_required"]);
  const mails = await Promise.all([owner, admin, member].map(({ email }) => inbox.mails(email)));
  expect(mails.map(({ length }) => length)).toEqual([1, 1, 0]);
  expect(await listSharedGrants(id)).toMatchObject([{ state: "reconnect_required" }]);
  await connect();
  expect(await works()).toBe(true);
});

test("a user's refresh is proof that a shared grant, refused in unknown words, is dead", async () => {
  const { acme, member, change, expire, row, token } = await connected();
  await member.link(acme, makePerson());
  const refuse = async () => {
    acme.next("refresh", { status: 400, body: { error: "token_gone" } });
    await change({ retryAt: null });
    return (await token()).error;
  };
  await expire();
  expect([await refuse(), await refuse()]).toEqual(["provider_unavailable", "provider_unavailable"]);
  await db().account.updateMany({ where: { userId: member.id }, data: { expires_at: 1 } });
  await getAccessToken(member.id, "acme", { waitMs: 20_000 });
  expect(await refuse()).toBe("reconnect_required");
  expect((await row()).refresh_token).not.toBeNull();
});

describe("when the person who connected it goes", () => {
  test.each([
    ["is removed", ({ id, admin }) => removeMember(id, admin.id, cli)],
    ["is deleted", ({ admin }) => deleteUser(admin.id, cli)],
  ])("and %s, their token is revoked and the owner is asked", async (_how, go) => {
    const org = await connected();
    await removeMember(org.id, org.member.id, cli);
    expect(await org.works()).toBe(true);
    await go(org);
    expect((await org.token()).error).toBe("reconnect_required");
    expect(await org.row()).toMatchObject({ access_token: null, refresh_token: null, label: "" });
    expect(await hasGrant(org.acme, org.person)).toBe(false);
    expect(await inbox.mails(org.owner.email)).toMatchObject([{ text: expect.stringContaining("has left") }]);
  });

  test("a refresh under way does not bring it back", async () => {
    const { acme, id, admin, expire, row, token } = await connected({ refresh: "rotate-strict" });
    await expire();
    const held = acme.hold("refresh", { when: "after" });
    const asked = token();
    await held.arrived;
    await removeMember(id, admin.id, cli);
    held.release();
    expect((await asked).error).toBe("reconnect_required");
    expect(await row()).toMatchObject({ access_token: null, refresh_token: null });
  });

  test("while the feature is off, it stops at its next use", async () => {
    const { acme, admin, person, token } = await connected();
    useOptions(false);
    await deleteUser(admin.id, cli);
    useOptions(true);
    expect([(await token()).error, await hasGrant(acme, person)]).toEqual(["reconnect_required", false]);
  });

  test("a Slack bot goes on, until it is disconnected", async () => {
    useOptions({ sharedGrants: { slack: { bot: true, scopes: ["chat:write", "commands"] } } });
    const slack = await useBuiltIn("slack", { bot: true, refresh: "rotate" });
    const { id, owner, admin, page, connect, expire, row, token } = await setUp(slack);
    await connect();
    expect(slack.requests("authorize")[0].query.scope).toBe("chat:write,commands");
    await deleteUser(admin.id, cli);
    await expire();
    const { accessToken, details } = await token({ scopes: ["chat:write"] });
    expect([slack.accepts(accessToken), details.team.id]).toEqual([true, "T0ACME"]);
    expect(await listSharedGrants(id)).toMatchObject([{ state: "connected", label: "lanyard (Acme)" }]);
    await owner.post(`${page}/disconnect`, { id: (await row()).id });
    await finishBackgroundWork();
    expect(slack.accepts(accessToken)).toBe(false);
  });
});

describe("revoking", () => {
  test("follows the deletion of the organization", async () => {
    const { acme, id, person } = await connected();
    await deleteOrganization(id, cli);
    expect(await hasGrant(acme, person)).toBe(false);
  });

  test("waits until neither the person nor an organization has a grant of that account", async () => {
    const { acme, admin, person, connect, disconnect, works } = await connected({ revokes: "person" });
    await admin.link(await useStandIn("home", { kind: "oauth2" }));
    await admin.link(acme, person);
    await disconnect();
    await finishBackgroundWork();
    const { accessToken, accountId } = await getAccessToken(admin.id, "acme");
    expect(acme.accepts(accessToken)).toBe(true);

    await connect();
    expect((await admin.post("/link-account/unlink", { accountId })).query.notice).toBe("unlinked");
    await finishBackgroundWork();
    expect(await works()).toBe(true);
    await disconnect();
    expect(await hasGrant(acme, person)).toBe(false);
  });
});
