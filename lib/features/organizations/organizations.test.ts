import { randomUUID } from "node:crypto";
import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { absoluteUrl } from "@/lib/http/urls";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db, pool } from "@/lib/platform/db/client";
import { activeFeatures } from "@/lib/platform/features";
import { updateSession } from "@/lib/sessions/callbacks/update";
import { signedInBrowser, signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useStandIn } from "@/lib/testing/world";
import { t } from "@/lib/texts";
import { lockUser, unlockUser } from "@/lib/users/administer";
import { deleteUser } from "@/lib/users/delete";
import { exportUser } from "@/lib/users/export";
import { findOpenInvitations } from "@/lib/users/invitations/find";
import { newAddress } from "@/tools/testing/passwords";
import { findMembership } from "./find-membership";
import { memberRoute } from "./guards";
import { inviteMember } from "./invitations";
import { findOwners } from "./jobs";
import { listOrganizationEvents } from "./list-events";
import { listMembers, removeMember, setMemberRole } from "./members";
import { findOrganization } from "./membership";
import { deleteOrganization } from "./organizations";
import { can } from "./roles";

const inbox = useInbox();
const cli = { actor: "cli" };
const useOptions = (organizations) => useConfig({ features: { organizations } });
const newSlug = () => `acme-${randomUUID().slice(0, 8)}`;
let slug, organization, owner;

/** A signed-in browser. `send` posts a form of the organization, and gives the outcome's name or else the status. */
async function person(role, { email = newAddress(), ...more } = {}) {
  const browser = await signInAs({ email, organizations: role ? [{ slug, role }] : [], ...more });
  const outcome = ({ query, response, page }) =>
    query.error ?? query.notice ?? (response.status === 200 ? page : response.status);
  return Object.assign(browser, {
    email,
    id: await browser.userId(),
    send: async (path, form) =>
      outcome(await browser.post(path.startsWith("/") ? path : `/orgs/${slug}/${path}`, form)),
    role: async () => (await browser.session()).organizations.find((each) => each.slug === slug)?.role,
  });
}

async function invite(email, role = "member", from = owner) {
  expect(await from.send("members/invite", { email, role })).toBe("invited");
  return (await db().invitation.findFirstOrThrow({ where: { email, target: { endsWith: organization.id } } })).id;
}

const accept = (who, id) => who.send("/invitations/accept", { id });
const countOwners = () => db().member.count({ where: { organizationId: organization.id, role: "owner" } });
const cookieOf = async (browser) => (await browser.jar.getCookies(absoluteUrl("/")))[0];

beforeEach(async () => {
  useOptions(true);
  slug = newSlug();
  owner = await person("owner");
  organization = await findOrganization({ slug });
});

describe("an organization", () => {
  test("is created, renamed and deleted, and the session and the download follow", async () => {
    const [maker, slug] = [await person(), newSlug()];
    const { page } = await maker.post("/orgs/new/submit", { name: " Acme\n Inc ", slug: slug.toUpperCase() });
    expect(page).toBe(`/orgs/${slug}`);
    const listed = { id: expect.any(String), slug, name: "Acme Inc", role: "owner" };
    expect((await maker.session()).organizations).toEqual([listed]);

    expect(await maker.send(`${page}/rename`, { name: "<b>Apex</b>" })).toBe("organization_renamed");
    expect((await exportUser(maker.id)).organizations).toMatchObject([{ ...listed, name: "<b>Apex</b>" }]);
    expect(await maker.send(`${page}/delete`, { slug: "another" })).toBe("slug_differs");
    expect(await maker.send(`${page}/delete`, { slug })).toBe("organization_deleted");
    expect((await maker.session()).organizations).toEqual([]);
  });

  test("shows a bad name or slug at its field", async () => {
    const create = async (form) =>
      (await owner.post("/orgs/new/submit", { name: "A", slug: newSlug(), ...form })).query;
    for (const name of ["", " \u200b", "x".repeat(81)])
      expect(await create({ name })).toMatchObject({ error: "invalid_organization_name", field: "name" });
    for (const slug of ["", "a", "-ab", "a/b", "..", "äcme", "x".repeat(49)])
      expect(await create({ slug })).toMatchObject({ error: "invalid_slug", field: "slug" });
    for (const taken of ["new", slug])
      expect(await create({ slug: taken })).toMatchObject({ error: "slug_taken", field: "slug" });
  });

  test("belongs to whoever sent the form, and not to a user whom it names", async () => {
    const other = await person();
    await owner.post("/orgs/new/submit", { name: "A", slug: newSlug(), userId: other.id, ownerId: other.id });
    expect((await owner.session()).organizations).toHaveLength(2);
    expect((await other.session()).organizations).toEqual([]);
  });

  test("leaves no member, invitation or log to the next one with its slug", async () => {
    const [member, invitee, next] = [await person("member"), await person(), await person()];
    const id = await invite(invitee.email);
    await owner.send("delete", { slug });
    await next.send("/orgs/new/submit", { name: "Again", slug });
    expect([await member.role(), await accept(invitee, id)]).toEqual([undefined, "invitation_gone"]);
    const { events } = await listOrganizationEvents(await findOrganization({ slug }), { t, show: String });
    expect(events).toHaveLength(2);
  });
});

describe("the guards", () => {
  const handler = (permission) => memberRoute({ permission }, async (_, { role }) => Response.json(role));
  async function status(who, permission, init = {}, wanted = slug) {
    const headers = { cookie: who ? (await cookieOf(who)).cookieString() : "", ...init.headers };
    const request = new Request(absoluteUrl("/anywhere"), { ...init, headers });
    return (await handler(permission)(request, { params: Promise.resolve({ slug: wanted }) })).status;
  }

  test("answer 401, 404 and 403, and a removal holds on the next request", async () => {
    const [member, siteAdmin] = [await person("member"), await person(null, { roles: ["Admin"] })];
    expect([await status(null), await status(siteAdmin), await status(member, "audit:read")]).toEqual([401, 404, 403]);
    expect(await status(member, undefined, { method: "POST", headers: { origin: "https://other.example" } })).toBe(403);
    expect(await status(member)).toBe(200);
    expect(await owner.send("members/remove", { userId: member.id })).toBe("member_removed");
    expect([await status(member), await member.send("leave")]).toEqual([404, 404]);
  });

  test("need the membership and the permission in the same organization", async () => {
    const own = newSlug();
    const both = await person(null, { organizations: [{ slug }, { slug: own, role: "owner" }] });
    expect([await status(both, "audit:read"), await status(both, "audit:read", {}, own)]).toEqual([403, 200]);
    const id = await invite(newAddress());
    expect(await both.send(`/orgs/${own}/members/remove`, { userId: owner.id })).toBe("no_such_member");
    expect(await both.send(`/orgs/${own}/members/role`, { userId: owner.id, role: "member" })).toBe("no_such_member");
    expect(await both.send(`/orgs/${own}/members/withdraw`, { id })).toBe("invitation_gone");
  });

  test("need the permission and a recent sign-in, to invite anybody but a plain member", async () => {
    const form = { email: newAddress(), role: "member" };
    expect(await (await person("member")).send("members/invite", form)).toBe(403);
    await db().session.updateMany({ where: { userId: owner.id }, data: { authenticatedAt: new Date(1) } });
    expect(await owner.send("members/invite", { ...form, role: "admin" })).toBe("/confirm");
    expect(await owner.send("members/invite", form)).toBe("invited");
  });

  test("are asked again inside the change", async () => {
    const [member, other] = [await person("member"), await person("member")];
    const by = { actor: member.id };
    const refused = { error: "organization_forbidden" };
    expect(await removeMember(organization.id, other.id, by)).toMatchObject(refused);
    expect(await deleteOrganization(organization.id, by)).toMatchObject(refused);
    expect(await inviteMember(organization.id, { email: newAddress(), role: "member" }, by)).toMatchObject(refused);
  });

  test("give an impersonating administrator the user's memberships, but no way to change them", async () => {
    const [admin, member] = [await person(null, { roles: ["Admin"] }), await person("member")];
    const data = { impersonatedId: owner.id, impersonatedUntil: new Date(Date.now() + 60_000) };
    await db().session.updateMany({ where: { userId: admin.id }, data });
    expect(await admin.role()).toBe("owner");
    const form = { email: admin.email, role: "owner", userId: member.id, name: "Mine", slug };
    for (const path of ["members/invite", "members/role", "members/remove", "rename", "leave", "hand-over", "delete"])
      expect(await admin.send(path, form), path).toBe("/confirm");
  });

  test("read nothing that a callback has put in the session", async () => {
    useConfig({ callbacks: { jwt: ({ token, session }) => ({ ...token, ...session }) } });
    const outsider = await person();
    const organizations = [{ ...organization, role: "owner" }];
    expect((await updateSession((await cookieOf(outsider)).value, { organizations })).organizations).toEqual([]);
    expect(await status(outsider)).toBe(404);
  });
});

test("the session lists organizations in its one statement, and has no trace of them while the feature is off", async () => {
  await finishBackgroundWork();
  let statements = 0;
  const count = () => statements++;
  pool().on("acquire", count);
  onTestFinished(() => void pool().off("acquire", count));
  expect([await owner.role(), statements]).toEqual(["owner", 1]);

  const invitee = await person();
  const id = await invite(invitee.email);
  useOptions(false);
  expect(await owner.session()).not.toHaveProperty("organizations");
  expect(await exportUser(owner.id)).not.toHaveProperty("organizations");
  expect([await owner.send("rename", { name: "A" }), await owner.send("/orgs/new/submit")]).toEqual([404, 404]);
  expect(await accept(invitee, id)).toBe("invitation_gone");
});

describe("roles", () => {
  test("nobody gives one above their own, or touches a member or an invitation that has one", async () => {
    const [admin, member, email] = [await person("admin"), await person("member"), newAddress()];
    const id = await invite(email, "owner");
    expect(await admin.send("members/invite", { email: newAddress(), role: "owner" })).toBe("role_above_own");
    expect(await admin.send("members/role", { userId: admin.id, role: "owner" })).toBe("role_above_own");
    expect(await admin.send("members/role", { userId: owner.id, role: "member" })).toBe("member_above_own");
    expect(await admin.send("members/remove", { userId: owner.id })).toBe("member_above_own");
    expect(await admin.send("members/invite", { email, role: "member" })).toBe("invitation_above_own");
    expect(await admin.send("members/withdraw", { id })).toBe("invitation_above_own");
    expect(await admin.send("hand-over", { email: member.email })).toBe("organization_forbidden");
    expect(await admin.send("members/role", { userId: member.id, role: "admin" })).toBe("member_role_changed");
    expect(await member.role()).toBe("admin");
  });

  test("a padded or otherwise respelled role is no role", async () => {
    const admin = await person("admin");
    for (const role of [" owner", "owner ", "Owner", "member,owner", "constructor", ""]) {
      expect(await admin.send("members/invite", { email: newAddress(), role })).toBe("no_such_role");
      expect(await admin.send("members/role", { userId: admin.id, role })).toBe("no_such_role");
    }
  });

  test("the owner's own are ranked, and one that was dropped has no permission", async () => {
    useOptions({ roles: ["owner", "editor", "viewer"], permissions: { "notes:write": "editor" } });
    const holders = (permission) => ["owner", "editor", "viewer", "admin"].filter((role) => can(role, permission));
    expect(holders("notes:write")).toEqual(["owner", "editor"]);
    expect(holders("members:read")).toEqual(["owner", "editor", "viewer"]);
    expect(holders("members:manage")).toEqual(["owner"]);
    expect(() => can("owner", "notes:wirte")).toThrow('"notes:wirte" is not among');
    expect((await findMembership(owner.id, { slug })).can("notes:write")).toBe(true);
    expect(await findMembership(owner.id, { slug: undefined })).toBeNull();
  });

  test.each([
    [{ roles: ["admin", "owner"] }, 'The first role must be "owner"'],
    [{ permissions: { "notes:write": "editor" } }, 'notes:write names "editor"'],
    [{ tabs: [{ path: "/notes", label: "Notes", permission: "notes" }] }, '"notes" is not in permissions'],
  ])("the options %j are refused", async (options, problem) => {
    useOptions(options);
    await expect(activeFeatures()).rejects.toThrow(problem);
  });
});

describe("an invitation", () => {
  test("is mailed with no secret, and gives its role once", async () => {
    const invitee = await person();
    const id = await invite(invitee.email, "admin");
    const { subject, text, html } = await inbox.nextMail(invitee.email);
    expect(subject).toContain(organization.name);
    expect(text.match(/https?:\S+/g)).toEqual([absoluteUrl("/invitations")]);
    expect(text + html).not.toContain(id);

    // What else the form says changes nothing.
    const { page } = await invitee.post("/invitations/accept", { id, role: "owner", target: "site" });
    expect([page, await invitee.role()]).toEqual([`/orgs/${slug}`, "admin"]);
    expect((await invitee.session()).user.roles).toEqual(["Visitor"]);
    expect(await owner.send("members/invite", { email: invitee.email, role: "member" })).toBe("already_member");
    await invitee.send("leave");
    expect(await accept(invitee, id)).toBe("invitation_gone");
  });

  test("opens nothing for another user, an unverified address or an edited id", async () => {
    const [email, other] = [newAddress(), await person()];
    const [id, own] = [await invite(email), await invite(other.email)];
    expect([await accept(other, id), await accept(other, `${own}0`)]).toEqual(["invitation_gone", "invitation_gone"]);
    await db().user.update({ where: { id: other.id }, data: { email: null, emailHint: email } });
    expect([await accept(other, id), await other.role()]).toEqual(["invitation_gone", undefined]);
  });

  test.each([
    ["it is declined", ({ id, invitee }) => invitee.send("/invitations/decline", { id })],
    ["it is withdrawn", ({ id }) => owner.send("members/withdraw", { id })],
    ["it is replaced", ({ invitee }) => invite(invitee.email)],
    ["it expires", ({ id }) => db().invitation.update({ where: { id }, data: { expiresAt: new Date() } })],
    ["its sender leaves", ({ sender }) => sender.send("leave")],
    ["its sender is deleted", ({ sender }) => deleteUser(sender.id, cli)],
    ["its sender's role loses the permission", () => useOptions({ permissions: { "members:manage": "owner" } })],
    [
      "its sender has been demoted for a while",
      async ({ sender }) => {
        for (const role of ["member", "admin"]) await setMemberRole(organization.id, sender.id, role, cli);
      },
    ],
    [
      "its sender has been locked for a while",
      async ({ sender }) => {
        await lockUser({ userId: sender.id, ...cli });
        await unlockUser({ userId: sender.id, ...cli });
      },
    ],
  ])("is gone once %s", async (_, end) => {
    const [sender, invitee] = [await person("admin"), await person()];
    const id = await invite(invitee.email, "admin", sender);
    await end({ id, sender, invitee });
    expect([await accept(invitee, id), await invitee.role()]).toEqual(["invitation_gone", undefined]);
  });

  test("does not bring back a member who has taken its address and is then removed", async () => {
    const [member, email] = [await person("member"), newAddress()];
    const id = await invite(email);
    await db().user.update({ where: { id: member.id }, data: { email } });
    await owner.send("members/remove", { userId: member.id });
    expect(await accept(member, id)).toBe("invitation_gone");
  });

  test("is either accepted or withdrawn, if both happen at once", async () => {
    const invitee = await person();
    const id = await invite(invitee.email);
    const outcomes = await Promise.all([accept(invitee, id), owner.send("members/withdraw", { id })]);
    expect(outcomes.filter((outcome) => outcome === "invitation_gone")).toHaveLength(1);
    expect(await invitee.role()).toBe(outcomes[0] === "invitation_accepted" ? "member" : undefined);
  });

  test("brings a user to a closed site only if the owner allows that", async () => {
    useConfig({ openRegistration: false });
    const acme = await useStandIn();
    const id = await invite(acme.person.email);
    expect((await new TestBrowser().signIn(acme)).query.error).toBe("registration_closed");
    useOptions({ joinClosedSite: true });
    const newcomer = await signedInBrowser(acme);
    expect((await newcomer.post("/invitations/accept", { id })).page).toBe(`/orgs/${slug}`);
  });
});

describe("there is always an owner", () => {
  test("the last one can only hand over", async () => {
    const member = await person("member");
    expect(await owner.send("leave")).toBe("last_owner");
    expect(await owner.send("members/role", { userId: owner.id, role: "admin" })).toBe("last_owner");
    expect(await owner.send("/security/delete/submit", { understood: "on" })).toBe("owns_organization");
    expect(await removeMember(organization.id, owner.id, cli)).toMatchObject({ error: "last_owner" });
    for (const email of [owner.email, newAddress()])
      expect(await owner.send("hand-over", { email })).toBe("no_other_member");
    expect(await owner.send("hand-over", { email: member.email })).toBe("organization_handed_over");
    expect([await owner.role(), await member.role()]).toEqual(["admin", "owner"]);
  });

  test.each([
    ["leave", (who) => who.send("leave")],
    ["remove each other", (who, other) => who.send("members/remove", { userId: other.id })],
    ["demote each other", (who, other) => who.send("members/role", { userId: other.id, role: "member" })],
    ["delete their accounts", (who) => deleteUser(who.id, {})],
    ["are deleted", (who) => deleteUser(who.id, cli)],
    ["leave and are deleted", (who) => (who === owner ? who.send("leave") : deleteUser(who.id, cli))],
  ])("when two %s at once", async (_, act) => {
    const [second] = [await person("owner"), await person("member")];
    await Promise.all([act(owner, second), act(second, owner)]);
    expect(await countOwners()).toBe(1);
  });

  test("after a deletion by an administrator, the highest member who is not locked takes over and is told", async () => {
    const [member, locked, admin] = [await person("member"), await person("admin"), await person("admin")];
    const siteAdmin = await person(null, { roles: ["Admin"] });
    await lockUser({ userId: locked.id, ...cli });
    expect(await deleteUser(owner.id, { actor: siteAdmin.id })).toEqual({ ok: true });
    expect([await member.role(), await admin.role(), await countOwners()]).toEqual(["member", "owner", 1]);
    expect((await inbox.nextMail(admin.email)).subject).toContain("You are now the owner");
  });

  test("an organization goes with its only member", async () => {
    const email = newAddress();
    await invite(email);
    expect(await deleteUser(owner.id, {})).toEqual({ ok: true });
    expect([await findOrganization({ slug }), await findOpenInvitations(email)]).toEqual([null, []]);
  });

  test("a job finds a successor to a user who was deleted while the feature was off", async () => {
    const member = await person("member");
    useOptions(false);
    await deleteUser(owner.id, cli);
    useOptions(true);
    await findOwners.run({ signal: new AbortController().signal });
    expect(await member.role()).toBe("owner");
  });
});

describe("the limits hold for requests at the same moment", () => {
  const times = (count, work) => Promise.all(Array.from({ length: count }, work));

  test("on a user's organizations", async () => {
    useOptions({ limits: { organizationsPerUser: 2 } });
    const outcomes = await times(3, () => owner.send("/orgs/new/submit", { name: "A", slug: newSlug() }));
    expect(outcomes.sort()).toEqual(["organization_created", "too_many_organizations", "too_many_organizations"]);
  });

  test("on open invitations", async () => {
    useOptions({ limits: { invitations: 1 } });
    const outcomes = await times(3, () => owner.send("members/invite", { email: newAddress(), role: "member" }));
    expect(outcomes.sort()).toEqual(["invited", "too_many_invitations", "too_many_invitations"]);
  });

  test("on members, and an invitation that found no room stays open", async () => {
    const people = await times(2, () => person());
    const ids = await times(2, (_, index) => invite(people[index].email));
    useOptions({ limits: { members: 2 } });
    const outcomes = await times(2, (_, index) => accept(people[index], ids[index]));
    expect(outcomes.toSorted()).toEqual(["invitation_accepted", "too_many_members"]);
    expect(await findOpenInvitations(people[outcomes.indexOf("too_many_members")].email)).toHaveLength(1);
    expect(await owner.send("members/invite", { email: newAddress(), role: "member" })).toBe("too_many_members");
  });
});

test("each change is an event for the owner's code", async () => {
  const seen = [];
  const names = ["Created", "Renamed", "Deleted"].map((name) => `organization${name}`);
  names.push("memberAdded", "memberRoleChanged", "memberRemoved");
  useConfig({ events: Object.fromEntries(names.map((name) => [name, (event) => seen.push({ name, ...event })])) });
  const delivered = () => finishBackgroundWork().then(() => seen.splice(0));
  const member = await person();

  slug = newSlug();
  await owner.send("/orgs/new/submit", { name: "Acme", slug });
  organization = await findOrganization({ slug });
  await owner.send("rename", { name: "Apex" });
  expect(await delivered()).toMatchObject([
    { name: "organizationCreated", organization, user: { id: owner.id } },
    { name: "memberAdded", organization, role: "owner" },
    { name: "organizationRenamed", organization: { name: "Apex" }, previousName: "Acme" },
  ]);

  await accept(member, await invite(member.email));
  await owner.send("members/role", { userId: member.id, role: "admin" });
  await deleteUser(member.id, {});
  expect(await delivered()).toMatchObject([
    { name: "memberAdded", user: { email: member.email }, role: "member" },
    { name: "memberRoleChanged", role: "admin", previousRole: "member" },
    { name: "memberRemoved", user: { email: member.email }, role: "admin", reason: "user_deleted" },
  ]);

  await deleteOrganization(organization.id, cli);
  expect(await delivered()).toMatchObject([
    { name: "organizationDeleted", organization: { slug }, user: { id: "cli" } },
  ]);
});

test("the audit log has the organization's own events, and does not name a user who was only invited", async () => {
  const [member, invitee] = [await person("member", { name: "Noor" }), await person(null, { name: "Ines" })];
  await invitee.send("/orgs/new/submit", { name: "Elsewhere", slug: newSlug() });
  await invitee.send("/invitations/decline", { id: await invite(invitee.email) });
  await owner.send("members/remove", { userId: member.id });
  const { events } = await listOrganizationEvents(organization, { t, show: String });
  expect(events.map(({ sentence }) => [sentence].flat().join(""))).toEqual([
    "Mira Holt removed Noor from the organization.",
    `${invitee.email} declined an invitation.`,
    `Mira Holt invited ${invitee.email}.`,
  ]);
});

test("members come in pages, or by their email address", async () => {
  const people = [owner, await person("member"), await person("member")];
  await db().member.updateMany({ where: { organizationId: organization.id }, data: { createdAt: new Date() } });
  const ids = async (options) => (await listMembers(organization.id, options)).members.map(({ userId }) => userId);
  const { next } = await listMembers(organization.id, { limit: 2 });
  const paged = [...(await ids({ limit: 2 })), ...(await ids({ after: next }))];
  expect(paged.sort()).toEqual(people.map(({ id }) => id).sort());
  expect(await ids({ after: "9".repeat(300) })).toHaveLength(3);
  expect(await ids({ email: owner.email.toUpperCase() })).toEqual([owner.id]);
  expect(await ids({ email: (await person()).email })).toEqual([]);
});
