import { randomUUID } from "node:crypto";
import { beforeEach, describe, expect, test } from "vitest";
import { requireCaller } from "@/lib/api/require-caller";
import { Visit } from "@/lib/http/visit";
import { keepAlive } from "@/lib/jobs/keep-alive";
import { rereadClaims } from "@/lib/jobs/reread-claims";
import { finishBackgroundWork } from "@/lib/platform/background";
import { settings } from "@/lib/platform/config/settings";
import { db } from "@/lib/platform/db/client";
import { eventTypes } from "@/lib/providers/oauth/shared-signals";
import { offeredKey } from "@/lib/sign-in/second-factor/authenticator-app";
import { signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator, totpCode } from "@/lib/testing/factors";
import { useConfig, useInbox, useStandIn } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { providerFetch } from "@/lib/tokens/provider-fetch";
import { addRole } from "@/lib/users/administer";
import { deleteUser } from "@/lib/users/delete";
import { createPasswordUser, PASSWORD, tryPassword } from "@/tools/testing/passwords";
import { postEvent } from "@/tools/testing/security-events";
import { connect, open, prepare } from "@/tools/testing/sso";
import { orgCommand } from "../admin/command";
import { lockOrganization } from "../change";
import { inviteMember } from "../invitations";
import { dropStaleRoles } from "../jobs";
import { handOver, removeMember, setMemberRole } from "../members";
import { deleteOrganization } from "../organizations";
import { endSessionsOf } from "./accounts";
import { connectionIdOf } from "./connection";
import { addDomain, checkDomain, recordOf, removeDomain, verifyDomain } from "./domains";
import { clientSecret } from "./openid";

const inbox = useInbox();
const cli = { actor: "cli" };
const run = (job) => job.run({ signal: new AbortController().signal });

beforeEach(() => useConfig({ features: { organizations: true } }));

describe("a domain", () => {
  const recordFor = async (organizationId, name) =>
    recordOf(await db().domain.findFirstOrThrow({ where: { organizationId, name } }));
  const dns =
    (...records) =>
    async (name) =>
      records.filter((each) => each.name === name).map(({ value }) => [value]);

  test("is verified by its own record alone, and then belongs to one organization", async () => {
    const [org, rival] = [await prepare(), await prepare()];
    const { organizationId: id, domain } = org;
    for (const each of [domain, `b.${domain}`]) await org.post("domains/add", { domain: each.toUpperCase() });
    await rival.post("domains/add", { domain });
    const record = await recordFor(id, domain);

    const missing = { error: "domain_record_missing" };
    expect(await checkDomain(id, domain, cli, dns())).toMatchObject(missing);
    expect(await checkDomain(id, domain, cli, () => Promise.reject({ code: "ETIMEOUT" }))).toMatchObject({
      error: "dns_unavailable",
    });
    expect(await checkDomain(id, `b.${domain}`, cli, async () => [[record.value]])).toMatchObject(missing);
    expect(await checkDomain(rival.organizationId, domain, cli, dns(record))).toMatchObject(missing);
    expect(await checkDomain(id, domain, cli, dns(record))).toEqual({ ok: true });

    const second = dns(await recordFor(rival.organizationId, domain));
    expect(await checkDomain(rival.organizationId, domain, cli, second)).toMatchObject({ error: "domain_taken" });
    expect(await verifyDomain(rival.organizationId, domain, cli)).toMatchObject({ error: "domain_taken" });
    expect(await db().domain.count({ where: { name: { endsWith: domain }, verifiedName: { not: null } } })).toBe(1);
  });

  test("that is replaced during the look-up is not verified", async () => {
    const { organizationId: id, domain } = await prepare();
    await addDomain(id, domain, cli);
    const { value } = await recordFor(id, domain);
    const result = await checkDomain(id, domain, cli, async () => {
      await removeDomain(id, domain, cli);
      for (const name of [domain, `victim.${domain}`]) await addDomain(id, name, cli);
      return [[value]];
    });
    expect(result).toMatchObject({ error: "domain_unknown" });
    expect(await db().domain.count({ where: { organizationId: id, verifiedName: { not: null } } })).toBe(0);
  });

  test("must be one name, and an organization has at most 20", async () => {
    const { post, organizationId } = await prepare();
    for (const domain of [
      "a.example,b.example",
      "*.a.example",
      "me@a.example",
      "https://a.example",
      "com",
      "10.0.0.1",
    ]) {
      expect(await post("domains/add", { domain }), domain).toMatchObject({ error: "domain_invalid", field: "domain" });
    }
    const data = Array.from({ length: 20 }, (_, n) => ({ organizationId, name: `${n}.example`, token: "token" }));
    await db().domain.createMany({ data });
    expect(await post("domains/add", { domain: "more.example" })).toMatchObject({ error: "too_many_domains" });
  });
});

describe("setting up", () => {
  test("an owner tries the provider, which signs nobody in, and turns it on once a domain is verified", async () => {
    const { idp, owner, ownerId, id, organizationId, domain, client, post, colleague, start } = await prepare();
    async function tryAs(person) {
      await post("try");
      await owner.approve(idp, person);
      return (await db().connection.findUniqueOrThrow({ where: { id } })).trial;
    }
    await post("domains/add", { domain });
    await post("save", { ...client, clientSecret: "a wrong secret" });
    expect(await tryAs(colleague())).toMatchObject({ ok: false, cause: expect.stringContaining("invalid_client") });
    await post("save", client);
    expect(await tryAs(colleague())).toMatchObject({ ok: false, advice: ["outside"] });
    expect(await post("turn-on")).toMatchObject({ error: "sso_no_domain" });

    await verifyDomain(organizationId, domain, cli);
    await post("save", { ...client, clientSecret: "" });
    const person = colleague({ groups: ["staff"] });
    expect(await tryAs(person)).toMatchObject({ ok: true, email: person.email, groups: ["staff"] });
    expect([await owner.userId(), await db().account.count({ where: { provider: id } })]).toEqual([ownerId, 0]);
    expect((await start(person)).at.query).toMatchObject({ error: "sso_not_found", field: "email" });
    expect((await new TestBrowser().post("/sign-in/start", { provider: id })).query.error).toBe("provider_off");
    const stored = await db().openIdClient.findUniqueOrThrow({ where: { connectionId: id } });
    expect(stored.clientSecret).not.toContain(client.clientSecret);
    expect(() => clientSecret.decrypt(stored.clientSecret, "another connection")).toThrow();
  });

  test("no lesser member, stranger or old session can", async () => {
    const { slug, organizationId, client, owner, ownerId } = await prepare();
    const [admin, stranger] = [await signInAs(), await signInAs()];
    await db().member.create({ data: { organizationId, userId: await admin.userId(), role: "admin" } });
    await db().session.updateMany({
      where: { userId: ownerId },
      data: { authenticatedAt: new Date(Date.now() - 660_000) },
    });
    const save = (browser) => browser.post(`/orgs/${slug}/sso/save`, client);
    expect([(await save(admin)).response.status, (await save(stranger)).response.status]).toEqual([403, 404]);
    expect((await save(owner)).page).toBe("/confirm");
    expect(await db().connection.count({ where: { organizationId } })).toBe(0);
  });

  test("an issuer or an endpoint on a private network is refused at its field, and gets no request", async () => {
    const { idp, client, post } = await prepare();
    // Even though it is one of the site's own providers.
    const internal = await useStandIn("internal");
    await new TestBrowser().signIn(internal);
    internal.reset();
    const refusal = async (changes) => Object.values(await post("save", { ...client, ...changes }));

    expect(await refusal({ issuer: internal.url })).toEqual(expect.arrayContaining(["sso_url_not_public", "issuer"]));
    expect(await refusal({ issuer: "okta" })).toContain("sso_url_invalid");
    expect(await refusal({ issuer: `${idp.url}/nothing` })).toContain("sso_no_discovery");
    expect(await refusal({ claims: "a b" })).toEqual(expect.arrayContaining(["sso_claims", "claims"]));
    idp.next("discovery", { status: 302, headers: { location: internal.urls.discovery } });
    expect(await refusal({})).toContain("sso_no_answer");
    idp.next("discovery", { patch: { token_endpoint: internal.urls.token } });
    expect(await refusal({})).toContain("sso_endpoint_not_public");
    expect(internal.requests()).toEqual([]);
  });

  test.each([
    ["token_endpoint", "token"],
    ["userinfo_endpoint", "userinfo"],
    ["jwks_uri", "jwks"],
  ])("a %s that turns private after the save gets no request", async (endpoint, name) => {
    const { idp, id, signIn } = await connect();
    const internal = await useStandIn("internal");
    idp.always("discovery", { patch: { [endpoint]: internal.urls[name] } });
    expect((await signIn()).at.query.error).toBe("provider_unavailable");
    await postEvent(id, await idp.mintEventToken({ events: { [eventTypes.sessionRevoked]: {} } }));
    expect(internal.requests()).toEqual([]);
  });

  test("with the feature off its routes answer 404, and its sessions have ended", async () => {
    const { id, signIn } = await connect();
    const browser = await signIn();
    useConfig({ features: {} });
    expect(await browser.session()).toBeNull();
    expect((await browser.post("/sign-in/sso/start")).response.status).toBe(404);
    expect((await postEvent(id, "")).status).toBe(404);
  });
});

describe("a colleague", () => {
  test("joins at the first sign-in, has claims and a token, and stays out once removed", async () => {
    const { idp, id, slug, domain, organizationId, client, post, colleague, signIn, roleOf } = await connect();
    await post("save", { ...client, claims: "department" });
    // As from Entra ID, with no `email_verified`.
    const person = colleague({ groups: ["staff"], department: "Sales", email_verified: undefined });
    const browser = await signIn(person);
    expect(idp.requests("authorize")[0].query.login_hint).toBe(`anyone@${domain}`);
    const session = await browser.session();
    expect(session).toMatchObject({
      provider: id,
      user: { email: person.email },
      organizations: [{ slug, role: "member" }],
    });
    expect(session.claims).toMatchObject({ [`urn:${id}:groups`]: ["staff"], [`urn:${id}:department`]: "Sales" });
    expect(await (await browser.fetch("/api/auth/providers")).text()).not.toContain(id);

    const userId = session.user.id;
    await db().account.updateMany({ where: { userId }, data: { expires_at: 1 } });
    expect(idp.accepts((await getAccessToken(userId, id)).accessToken)).toBe(true);
    expect((await providerFetch(userId, id, idp.urls.resource)).response.status).toBe(200);
    await db().account.updateMany({ where: { userId }, data: { keepAliveAt: new Date(0) } });
    await run(keepAlive);
    expect(idp.requests("refresh")).toHaveLength(2);

    await db().member.deleteMany({ where: { organizationId, userId } });
    expect([await (await signIn(person)).userId(), await roleOf(userId)]).toEqual([userId, undefined]);
  });

  test("is signed out by their own provider's logout token or security event, and by no other's", async () => {
    const [{ idp, id, colleague, signIn }, other] = [await connect(), await connect()];
    const person = colleague();
    const logOut = async (at, from) =>
      (
        await new TestBrowser().post(`/api/auth/backchannel-logout/${at}`, {
          logout_token: await from.mintLogoutToken(person),
        })
      ).response.status;

    let browser = await signIn(person);
    expect([await logOut(id, other.idp), await logOut(other.id, other.idp)]).toEqual([400, 200]);
    expect(await browser.session()).not.toBeNull();
    expect([await logOut(id, idp), await browser.session()]).toEqual([200, null]);

    browser = await signIn(person);
    const event = {
      sub_id: { format: "iss_sub", iss: idp.url, sub: person.sub },
      events: { [eventTypes.accountDisabled]: {} },
    };
    expect([(await postEvent(id, await idp.mintEventToken(event))).status, await browser.session()]).toEqual([
      202,
      null,
    ]);
  });

  test("shares no user with someone who began a sign-up under their email address", async () => {
    const { colleague, signIn } = await connect();
    const person = colleague();
    const squatter = await new TestBrowser().post("/sign-up/submit", {
      name: "Squatter",
      email: person.email,
      password: PASSWORD,
    });
    expect(squatter.page).toBe("/sign-in/code");
    expect(await (await signIn(person)).session()).not.toBeNull();
    expect(await (await tryPassword(person.email)).session()).toBeNull();
  });

  test("joins a closed site only if its owner allows that, and never a full organization", async () => {
    const { signIn } = await connect();
    useConfig({ openRegistration: false });
    expect((await signIn()).at.query.error).toBe("registration_closed");
    useConfig({ features: { organizations: { joinClosedSite: true, limits: { members: 2 } } } });
    expect(await (await signIn()).session()).not.toBeNull();
    expect((await signIn()).at.query.error).toBe("too_many_members");
  });

  test("cannot move to an email address that their only way in does not cover", async () => {
    const browser = await (await connect()).signIn();
    const { query } = await browser.post("/security/email/request", { email: "mira@elsewhere.example" });
    expect(query).toMatchObject({ error: "email_is_way_in", field: "email" });
  });
});

describe("groups", () => {
  test("raise a role in their organization, and take it away at a sign-in, a re-read or an unmapping", async () => {
    const { idp, post, colleague, signIn, roleOf } = await connect();
    await post("groups/map", { group: "leads", role: "admin" });
    const person = colleague({ groups: ["leads", "Admin"] });
    const { user } = await (await signIn(person)).session();
    expect([await roleOf(user.id), user.roles]).toEqual(["admin", ["Visitor"]]);
    await signIn({ ...person, groups: [] });
    expect(await roleOf(user.id)).toBe("member");

    await signIn({ ...person, groups: "leads" });
    await post("groups/remove", { group: "leads" });
    expect(await roleOf(user.id)).toBe("member");
    await post("groups/map", { group: "leads", role: "admin" });
    expect(await roleOf(user.id)).toBe("admin");

    idp.person = { ...person, groups: ["staff"] };
    await db().account.updateMany({ where: { userId: user.id }, data: { claimsReadAt: new Date(0) } });
    await run(rereadClaims);
    await finishBackgroundWork();
    expect(await roleOf(user.id)).toBe("member");
  });

  test("give no role once they are stale, and never touch ownership or a role that a person gave", async () => {
    const { organizationId, post, colleague, signIn, roleOf } = await connect();
    for (const role of ["owner", " owner", "Admin"]) {
      expect(await post("groups/map", { group: "leads", role })).toMatchObject({ error: "group_role" });
    }
    await post("groups/map", { group: "leads", role: "admin" });
    const person = colleague({ groups: ["leads"] });
    const userId = await (await signIn(person)).userId();
    await db().account.updateMany({
      where: { userId },
      data: { claimsReadAt: new Date(0), idTokenReadAt: new Date(0) },
    });
    await run(dropStaleRoles);
    expect(await roleOf(userId)).toBe("admin");
    await db().session.deleteMany({ where: { userId } });
    await run(dropStaleRoles);
    expect(await roleOf(userId)).toBe("member");

    await signIn(person);
    for (const role of ["owner", "admin"]) {
      await setMemberRole(organizationId, userId, role, cli);
      await signIn({ ...person, groups: [] });
      expect(await roleOf(userId)).toBe(role);
    }
  });
});

describe("a hostile provider", () => {
  test("speaks for no address outside its verified domains", async () => {
    const { id, domain, post, colleague, signIn } = await connect();
    await post("domains/add", { domain: "unproved.example" });
    const victim = await createPasswordUser();
    const emails = [victim.email, "mira@unproved.example", `mira@sub.${domain}`, `mira@not${domain}`, undefined];
    const people = emails.flatMap((email) => [{ email }, { email, email_verified: false }]);
    for (const changes of people) {
      expect((await signIn(colleague(changes))).at.query.error, JSON.stringify(changes)).toBe("not_admitted");
    }
    expect((await signIn(colleague({ userinfo: { sub: "another" } }))).at.query.error).toBe("provider_error");
    expect(await db().account.count({ where: { provider: id } })).toBe(0);
    expect(await inbox.mails(victim.email)).toEqual([]);
  });

  test("reaches an existing user only with their code, which proves no second identity", async () => {
    const { id, colleague, start, signIn } = await connect();
    const person = colleague();
    const user = await createPasswordUser({ email: person.email });
    const own = await start(person);
    const code = await inbox.nextCode(person.email);
    const keeper = await start({ ...person, sub: "keeper" });
    expect([keeper.at.page, await keeper.session()]).toEqual(["/sign-in/code", null]);
    expect((await keeper.submit({ code })).query.error).toBe("wrong_code");
    expect(await db().account.count({ where: { provider: id } })).toBe(0);

    await own.submit({ code });
    expect(await own.userId()).toBe(user.id);
    // A user name finds nobody.
    const namesake = await signIn(colleague({ preferred_username: person.preferred_username }));
    expect(await namesake.userId()).not.toBe(user.id);
  });

  test("gains nothing by copying another's issuer and subject, or by posting its tokens elsewhere", async () => {
    const [honest, hostile] = [await connect(), await prepare()];
    const person = honest.colleague();
    const victimId = await (await honest.signIn(person)).userId();
    await verifyDomain(hostile.organizationId, hostile.domain, cli);
    await hostile.post("save", honest.client);
    await hostile.post("turn-on");

    const browser = new TestBrowser();
    const toProvider = () => browser.post("/sign-in/sso/start", { email: `me@${hostile.domain}` });
    expect((await browser.approve(honest.idp, person, await toProvider())).query.error).toBe("not_admitted");
    const { url } = await honest.idp.visit((await toProvider()).url.href, person);
    await browser.get(String(url).replace(hostile.id, honest.id));
    expect(await browser.session()).toBeNull();
    await browser.approve(honest.idp, hostile.colleague({ sub: person.sub }), await toProvider());
    await browser.submit({ name: "Somebody Else" });
    expect(await browser.userId()).not.toBe(victimId);

    const body = JSON.stringify({ provider: honest.id, idToken: await honest.idp.mintIdToken(person) });
    expect((await new TestBrowser().fetch("/api/v1/token", { method: "POST", body })).status).toBe(400);
  });

  test("never signs in an administrator, or a user who has left its domains", async () => {
    const { colleague, signIn } = await connect();
    const person = colleague();
    const browser = await signIn(person);
    const where = { id: await browser.userId() };
    expect(await addRole({ userId: where.id, ...cli }, "Admin")).toMatchObject({ error: "admin_needs_own_way" });
    await db().user.update({ where, data: { roles: ["Admin"] } });
    expect([await browser.session(), (await signIn(person)).at.query.error]).toEqual([null, "not_for_administrators"]);

    await db().user.update({ where, data: { roles: [], claims: { create: { name: "staff", value: "yes" } } } });
    useConfig({ roles: [{ claim: "staff", value: "yes", role: "Admin" }] });
    expect((await signIn(person)).at.query.error).toBe("not_for_administrators");
    await db().user.update({ where, data: { email: `${randomUUID()}@elsewhere.example`, claims: { deleteMany: {} } } });
    expect((await signIn(person)).at.query.error).toBe("outside_domains");
  });

  test("has no JWT while its session is limited, and none that outlasts the feature or gains the Admin role with its user", async () => {
    const { user, browser } = await (await connect()).link();
    const ask = () => browser.fetch("/api/v1/token", { method: "POST" });
    const refused = await ask();
    expect([refused.status, await refused.json()]).toMatchObject([
      403,
      { error: "interaction_required", needs: "confirm" },
    ]);
    await browser.post("/confirm/start", { password: PASSWORD });
    const { accessToken } = await (await ask()).json();
    const request = new Request(settings().AUTH_URL, { headers: { authorization: `Bearer ${accessToken}` } });
    const works = () => requireCaller(request, { scope: [] }).then(Boolean, () => false);
    useConfig({ features: { organizations: false } });
    expect(await works()).toBe(false);
    useConfig({ features: { organizations: true } });
    expect(await works()).toBe(true);
    expect(await addRole({ userId: user.id, ...cli }, "Admin")).toMatchObject({ ok: true });
    expect(await works()).toBe(false);
  });

  test("keeps no full session once its user has added another way in", async () => {
    const [{ slug, colleague, signIn }, other] = [await connect(), await prepare()];
    const person = colleague();
    const [keeper, own] = [await signIn(person), await signIn(person)];
    const userId = await own.userId();
    await db().member.create({ data: { organizationId: other.organizationId, userId, role: "member" } });
    expect(await open(keeper, other.slug)).toBe("allowed");

    await own.post("/security/password/set", { password: PASSWORD });
    expect([await open(keeper, slug), await open(keeper, other.slug), await open(own, other.slug)]).toEqual([
      "allowed",
      "/confirm",
      "allowed",
    ]);
  });

  test("answers no invitation and creates no organization for a user who has another way in", async () => {
    const [{ link }, other] = [await connect(), await prepare()];
    const { user, browser } = await link();
    await inviteMember(other.organizationId, { email: user.email, role: "admin" }, cli);
    const { id } = await db().invitation.findFirstOrThrow({ where: { email: user.email } });
    for (const path of ["/invitations/accept", "/invitations/decline", "/orgs/new/submit"]) {
      expect((await browser.post(path, { id, name: "Mine", slug: randomUUID() })).page).toBe("/confirm");
    }
    expect(await db().member.count({ where: { userId: user.id } })).toBe(1);

    await browser.post("/confirm/start", { password: PASSWORD });
    await browser.post("/invitations/accept", { id });
    expect(await other.roleOf(user.id)).toBe("admin");
  });

  test("does not stand in for the second factor", async () => {
    const { colleague, signIn } = await connect();
    const person = colleague({ amr: ["mfa"] });
    await giveAuthenticator(await (await signIn(person)).userId());
    const browser = await signIn(person);
    expect([browser.at.page, await browser.session()]).toEqual(["/sign-in/second-factor", null]);
  });

  test("opens no other organization and nothing that needs a recent sign-in, until the user confirms another way", async () => {
    const [{ idp, id, slug, link }, other] = [await connect(), await prepare()];
    const { person, user, browser } = await link();
    await db().member.create({ data: { organizationId: other.organizationId, userId: user.id, role: "owner" } });
    const state = async () => [
      await open(browser, slug),
      await open(browser, other.slug),
      (await browser.session()).organizations.length,
      (await browser.post("/security/email/request", { email: "" })).page,
    ];
    expect(await state()).toEqual(["allowed", "/confirm", 1, "/confirm"]);
    await browser.approve(idp, person, await browser.post("/confirm/start", { provider: id }));
    expect(browser.at.query.error).toBe("confirm_other_way");
    expect(await state()).toEqual(["allowed", "/confirm", 1, "/confirm"]);

    await browser.post("/confirm/start", { password: PASSWORD });
    expect(await state()).toEqual(["allowed", "allowed", 2, "/security/email"]);
    // Its claims also show in a session that began another way.
    const byPassword = await (await tryPassword(user.email)).session();
    expect([byPassword.claims[`urn:${id}:email`], byPassword.staleClaims]).toEqual([user.email, undefined]);
  });
});

describe("a change", () => {
  test("turning off ends its sessions, paused sign-ins and mapped roles, and keeps the accounts", async () => {
    const { post, colleague, start, signIn, roleOf } = await connect();
    await post("groups/map", { group: "leads", role: "admin" });
    const person = colleague({ groups: ["leads"] });
    const [browser, paused] = [await signIn(person), await start(colleague())];
    const userId = await browser.userId();
    await post("turn-off");
    expect([await browser.session(), await roleOf(userId)]).toEqual([null, "member"]);
    expect((await paused.submit({ name: "Late" })).query.error).toBe("provider_off");
    await post("turn-on");
    expect([await (await signIn(person)).userId(), await roleOf(userId)]).toEqual([userId, "admin"]);
  });

  test("turning off while people sign in leaves nobody signed in", async () => {
    const { idp, id, domain, post, colleague, start, signIn } = await connect();
    const person = colleague();
    await signIn(person);
    const newcomers = await Promise.all([1, 2, 3].map(() => start(colleague())));
    const returning = [1, 2, 3].map(() => new TestBrowser());
    for (const browser of returning) await browser.post("/sign-in/sso/start", { email: `mira@${domain}` });
    const [turnedOff] = await Promise.all([
      post("turn-off"),
      ...newcomers.map((browser) => browser.submit({ name: "Mira Holt" })),
      ...returning.map((browser) => browser.approve(idp, person)),
    ]);
    expect([turnedOff.notice, await db().session.count({ where: { provider: id } })]).toEqual(["sso_turned_off", 0]);
  });

  // PGlite has one backend, so nothing runs beside an open transaction.
  test.runIf(process.env.TEST_DATABASE_URL)("does not deadlock with a sign-in that changes a role", async () => {
    const { id, organizationId, post, colleague, signIn } = await connect();
    await post("groups/map", { group: "leads", role: "admin" });
    const person = colleague({ groups: [] });
    const userId = await (await signIn(person)).userId();

    const { signingIn } = await db().$transaction(async (tx) => {
      await lockOrganization(tx, organizationId);
      const signingIn = signIn({ ...person, groups: ["leads"] });
      const recorded = () => tx.auditEvent.count({ where: { userId, type: "signed_in" } });
      await expect.poll(recorded, { timeout: 10_000 }).toBe(2);
      await endSessionsOf(tx, id);
      return { signingIn };
    });
    expect(await (await signingIn).session()).toBeNull();
  });

  test("neither another issuer nor a later connection inherits accounts or the secret", async () => {
    const [{ id, organizationId, client, post, colleague, signIn }, other] = [await connect(), await prepare()];
    const person = colleague();
    await signIn(person);
    const accounts = () => db().account.count({ where: { providerAccountId: person.sub } });
    expect(await post("save", other.client)).toMatchObject({ error: "sso_issuer_in_use", field: "issuer" });
    await post("turn-off");
    expect(await post("save", { ...other.client, clientSecret: "" })).toMatchObject({ error: "sso_secret_missing" });
    await post("save", other.client);
    expect(await accounts()).toBe(0);

    await post("save", client);
    await post("turn-on");
    const browser = await signIn({ ...person, email: colleague().email });
    expect(await post("remove", { id })).toEqual({ notice: "sso_removed" });
    expect([await browser.session(), await accounts()]).toEqual([null, 0]);
    await post("save", client);
    expect(await connectionIdOf(organizationId)).not.toBe(id);
    expect(await post("remove", { id })).toMatchObject({ error: "sso_no_connection" });
  });

  test("removing a domain ends its people's sessions, and deleting the organization all accounts", async () => {
    const { id, slug, organizationId, domain, post, colleague, signIn } = await connect();
    const second = `b.${domain}`;
    await orgCommand().parseAsync(["verify-domain", slug, second], { from: "user" });
    const [stays, leaves] = [await signIn(), await signIn(colleague({ email: `mira@${second}` }))];
    expect(await leaves.session()).not.toBeNull();
    await post("domains/remove", { domain: second });
    expect([await leaves.session(), Boolean(await stays.session())]).toEqual([null, true]);
    expect(await post("domains/remove", { domain })).toMatchObject({ error: "domain_in_use" });

    expect(await deleteOrganization(organizationId, cli)).toMatchObject({ ok: true });
    expect([await stays.session(), await db().account.count({ where: { provider: id } })]).toEqual([null, 0]);
  });
});

describe("an organization's rules", () => {
  test("its provider is required for its pages alone, and an owner can still reach the settings", async () => {
    const [{ idp, slug, owner, post, link }, other] = [await connect(), await prepare()];
    const { user, browser } = await link();
    await db().member.create({ data: { organizationId: other.organizationId, userId: user.id, role: "member" } });
    expect(await other.post("rules", { requiresProvider: "on" })).toMatchObject({ error: "sso_not_on" });
    await post("rules", { requiresProvider: "on" });

    const byPassword = await tryPassword(user.email);
    const gate = `/orgs/${slug}/sign-in`;
    expect([await open(browser, slug), await open(byPassword, slug), await open(byPassword, other.slug)]).toEqual([
      "allowed",
      gate,
      "allowed",
    ]);
    expect(await open(byPassword, slug, "sso:manage")).toBe("forbidden");
    const { accessToken } = await (await byPassword.fetch("/api/v1/token", { method: "POST" })).json();
    const request = new Request(settings().AUTH_URL, { headers: { authorization: `Bearer ${accessToken}` } });
    const call = (organization) =>
      requireCaller(request, { scope: [], organization }).then(
        () => "allowed",
        () => "refused",
      );
    expect([await call(slug), await call(other.slug)]).toEqual(["refused", "allowed"]);

    idp.always("discovery", { status: 503 });
    expect([await open(owner, slug), await open(owner, slug, "sso:manage")]).toEqual([gate, "allowed"]);
    await byPassword.post(`${gate}/leave`);
    await post("turn-off");
    expect([await open(owner, slug), await open(byPassword, slug)]).toEqual(["allowed", "not_found"]);
  });

  test("an owner whose only way in is the provider can neither require it nor turn it off", async () => {
    const { id, organizationId, post, signIn } = await connect();
    const browser = await signIn();
    await setMemberRole(organizationId, await browser.userId(), "owner", cli);
    for (const path of ["rules", "turn-off", "remove"]) {
      expect(await post(path, { requiresProvider: "on", id }, browser)).toMatchObject({ error: "sso_no_way_back" });
    }
  });

  test("while the provider is required, an owner remains who can get in without it", async () => {
    const { organizationId: id, ownerId, post, link, signIn, roleOf } = await connect();
    await post("rules", { requiresProvider: "on" });
    const { user, browser } = await link();
    expect(await handOver(id, user.email, { actor: ownerId })).toMatchObject({ ok: true });

    const by = { actor: user.id };
    const needed = { error: "own_way_needed" };
    const heir = (await (await signIn()).session()).user;
    expect(await handOver(id, heir.email, by)).toMatchObject(needed);
    expect(await roleOf(heir.id)).toBe("member");
    await setMemberRole(id, heir.id, "owner", by);
    expect(await setMemberRole(id, user.id, "admin", by)).toMatchObject(needed);
    expect(await removeMember(id, user.id, by)).toMatchObject(needed);
    expect(await deleteUser(user.id, by)).toMatchObject(needed);

    await browser.post("/confirm/start", { password: PASSWORD });
    const removePassword = async () => (await browser.post("/security/password/remove", { current: PASSWORD })).query;
    expect(await removePassword()).toMatchObject(needed);
    await post("rules", {}, browser);
    await removePassword();
    expect(await db().password.count({ where: { userId: user.id } })).toBe(0);
  });

  test("a second factor must have been given in this session", async () => {
    const { slug, organizationId, post } = await prepare();
    const user = await createPasswordUser();
    await db().member.create({ data: { organizationId, userId: user.id, role: "member" } });
    await post("rules", { requiresSecondFactor: "on" });
    const [browser, older] = [await tryPassword(user.email), await tryPassword(user.email)];
    const gate = `/orgs/${slug}/sign-in`;
    expect(await open(browser, slug)).toBe(gate);

    const cookie = await browser.jar.getCookieString(settings().AUTH_URL);
    const { base32 } = offeredKey(user, new Visit(new Headers({ cookie })));
    await browser.post("/security/authenticator/turn-on", { code: totpCode(base32) });
    expect([await open(browser, slug), await open(older, slug)]).toEqual(["allowed", gate]);
    await older.post("/confirm/start", { password: PASSWORD });
    await older.submit({ code: totpCode(base32, 1) });
    expect(await open(older, slug)).toBe("allowed");
  });
});
