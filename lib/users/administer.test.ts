import { beforeEach, expect, test } from "vitest";
import { FOREVER } from "@/lib/http/limits/streak";
import { db } from "@/lib/platform/db/client";
import { hashPassword } from "@/lib/sign-in/passwords/password-hash";
import { signedInBrowser, signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { emptyDatabase } from "@/lib/testing/database";
import { giveAuthenticator } from "@/lib/testing/factors";
import { useConfig, useInbox, useStandIn } from "@/lib/testing/world";
import { findOpenInvitations } from "@/lib/users/invitations/find";
import { makeKey } from "@/tools/testing/api-keys";
import { createPasswordUser, tryPassword } from "@/tools/testing/passwords";
import { lockUser, removeRole } from "./administer";
import { exportUser } from "./export";
import { findOverview } from "./overview";

const inbox = useInbox();
let admin;
let ines;
let userId;

const change = async (change, more = {}, browser = admin) =>
  (await browser.post("/admin/change", { userId, change, ...more })).query;

beforeEach(async () => {
  await emptyDatabase(process.env.DATABASE_URL);
  admin = await signInAs({ roles: ["Admin"] });
  ines = await signInAs({ email: "ines@example.com" });
  userId = await ines.userId();
});

test("a role holds on the next request, is never doubled, and is logged with who gave it", async () => {
  await Promise.all([1, 2, 3].map(() => change("add-role", { name: " Editor " })));
  expect((await findOverview(userId)).roles).toEqual(["Visitor", "Editor"]);
  expect((await ines.session()).user.roles).toContain("Editor");
  expect(await db().auditEvent.findFirst({ where: { type: "role_added" } })).toMatchObject({
    userId,
    actor: await admin.userId(),
    details: { role: "Editor" },
  });

  await change("remove-role", { name: "Editor" });
  expect((await ines.session()).user.roles).toEqual(["Visitor"]);
});

test("an app claim keeps its JSON type, gives a mapped role, and can be removed", async () => {
  useConfig({ roles: [{ claim: "seats", value: 5, role: "Team" }] });
  await change("set-claim", { name: "seats", value: "5" });
  await change("set-claim", { name: "plan", value: "pro plus" });
  expect((await ines.session()).claims).toEqual({ seats: 5, plan: "pro plus" });
  expect((await findOverview(userId)).mappedRoles).toEqual(["Team"]);

  await change("remove-claim", { name: "seats" });
  expect((await ines.session()).claims).toEqual({ plan: "pro plus" });
});

test("a bad change is refused with its cause, and logs no event", async () => {
  await useStandIn("acme");
  for (const [name, form, error] of [
    ["add-role", { name: "<b>" }, "invalid_role"],
    ["add-role", { name: "Editor", userId: "nobody" }, "no_such_user"],
    ["remove-role", { name: "Editor" }, "role_not_given"],
    ["set-claim", { name: "urn:acme:groups", value: "staff" }, "invalid_claim"],
    ["set-claim", { name: " ", value: "1" }, "invalid_claim"],
    ["reset-second-factor", {}, "nothing_to_reset"],
    ["reset-password", {}, "nothing_to_reset"],
  ]) {
    expect((await change(name, form)).error, name).toBe(error);
  }
  expect(await db().auditEvent.count()).toBe(0);
});

test("only a recently authenticated administrator changes anything", async () => {
  const promote = { userId, change: "add-role", name: "Admin" };
  expect((await new TestBrowser().post("/admin/change", promote)).page).toBe("/sign-in");
  expect((await ines.post("/admin/change", promote)).response.status).toBe(403);
  await db().session.updateMany({ data: { authenticatedAt: new Date(Date.now() - 660_000) } });
  expect(await admin.post("/admin/change", promote)).toMatchObject({
    page: "/confirm",
    query: { returnTo: `/admin/users/${userId}` },
  });
  expect((await ines.session()).user.roles).toEqual(["Visitor"]);
});

test("a lock ends sessions for good, and refuses sign-ins until it is lifted", async () => {
  const standIn = await useStandIn();
  const browser = await signedInBrowser(standIn);
  userId = await browser.userId();
  await change("lock");
  expect(await browser.session()).toBeNull();
  expect((await new TestBrowser().signIn(standIn)).query.error).toBe("locked_for_good");

  await change("unlock");
  expect(await browser.session()).toBeNull();
  expect(await (await signedInBrowser(standIn)).userId()).toBe(userId);
});

test("an administrator ends one user's sessions and nobody else's", async () => {
  await change("end-sessions");
  expect(await ines.session()).toBeNull();
  expect(await admin.session()).not.toBeNull();
});

test("an unlock lifts a pause on passwords, and a reset that an administrator starts sets no password", async () => {
  const password = "a long and lonely lighthouse";
  await db().password.create({ data: { userId, hash: await hashPassword(password) } });
  const signIn = (password) => new TestBrowser().post("/sign-in/start", { email: "ines@example.com", password });
  for (let tries = 0; tries < 5; tries++) await signIn("wrong");
  expect((await signIn(password)).page).toBe("/sign-in");

  await change("unlock");
  await change("reset-password", { value: "chosen by the administrator" });
  expect((await inbox.nextMail("ines@example.com", /Choose a new/)).text).toContain("Forgot your password?");
  expect((await signIn(password)).page).toBe("/");
});

test("an unlock lifts the pause of an imported user who has no address", async () => {
  ({ id: userId } = await createPasswordUser({ email: null, userName: "omar" }));
  await Promise.all(Array.from({ length: 5 }, () => tryPassword("omar", "wrong")));
  expect((await tryPassword("omar")).at.query.error).toBe("passwords_paused");
  await change("unlock");
  expect(await (await tryPassword("omar")).userId()).toBe(userId);
});

test("after a reset of the second factor, a sign-in that waited for it starts again instead of locking", async () => {
  const { id, email } = await createPasswordUser();
  const app = await giveAuthenticator(id);
  const browser = await tryPassword(email);
  await change("reset-second-factor", { userId: id });
  expect(await browser.submit({ code: app.code() })).toMatchObject({ page: "/sign-in", query: { error: "expired" } });
});

test("a reset of the second factor removes it and tells the user", async () => {
  await giveAuthenticator(userId, ["AAAAA-BBBBB"]);
  expect((await findOverview(userId)).hasAuthenticator).toBe(true);
  await change("reset-second-factor");
  expect((await findOverview(userId)).hasAuthenticator).toBe(false);
  expect(await db().recoveryCode.count()).toBe(0);
  await inbox.nextMail("ines@example.com", /second factor/i);
});

test("the last administrator keeps the role and cannot be locked, and a locked one does not count", async () => {
  await change("add-role", { name: "Admin" });
  await change("lock");
  userId = await admin.userId();
  expect((await change("remove-role", { name: "Admin" })).error).toBe("last_admin");
  expect((await change("lock")).error).toBe("last_admin");
});

test("the last administrator keeps the role while wrong codes lock them out, too", async () => {
  userId = await admin.userId();
  await db().user.update({ where: { id: userId }, data: { lockedUntil: new Date(Date.now() + 60_000) } });
  expect(await removeRole({ userId, actor: "cli" }, "Admin")).toMatchObject({ error: "last_admin" });
});

test("of two administrators who remove each other at once, one stays", async () => {
  const other = await admin.userId();
  await db().password.createMany({ data: [userId, other].map((id) => ({ userId: id, hash: "x" })) });
  for (let round = 0; round < 10; round++) {
    await db().user.updateMany({ data: { roles: ["Admin"], lockedUntil: null } });
    const results = await Promise.all([
      removeRole({ userId, actor: other }, "Admin"),
      lockUser({ userId: other, actor: userId }),
    ]);
    expect(results.filter(({ ok }) => ok)).toHaveLength(1);
  }
});

test("the overview shows a grant's state, and none of its tokens", async () => {
  const id = await (await signedInBrowser(await useStandIn())).userId();
  const account = await db().account.findFirstOrThrow();
  const overview = await findOverview(id);
  expect(overview.accounts).toMatchObject([{ provider: "acme", grant: "connected" }]);
  expect(JSON.stringify(overview)).not.toContain(account.access_token);

  await db().account.updateMany({ data: { deadAt: new Date() } });
  expect((await findOverview(id)).accounts[0].grant).toBe("reconnect_required");
});

test("a change that changes nothing says so, and logs no event", async () => {
  await change("set-claim", { name: "seats", value: "5" });
  await change("end-sessions");
  await db().auditEvent.deleteMany();
  for (const [name, form] of [
    ["rename", { name: " Mira  Holt" }],
    ["add-role", { name: "Visitor" }],
    ["set-claim", { name: "seats", value: "5" }],
    ["remove-claim", { name: "plan" }],
    ["unlink", { name: "gone" }],
    ["remove-passkey", { name: "gone" }],
    ["end-session", {}],
    ["end-sessions", {}],
    ["unlock", {}],
  ]) {
    expect((await change(name, form)).notice, name).toBe("nothing_changed");
  }
  expect(await db().auditEvent.count()).toBe(0);
});

test("an event has the old and the new value, and the page says what was done", async () => {
  expect((await change("rename", { name: "Ines Marlow" })).notice).toBe("user_renamed");
  expect((await change("rename", { name: " " })).error).toBe("invalid_name");
  await change("set-claim", { name: "seats", value: "5" });
  await change("set-claim", { name: "seats", value: "8" });
  expect((await ines.session()).user.name).toBe("Ines Marlow");
  expect((await db().auditEvent.findMany({ orderBy: { id: "asc" } })).map(({ details }) => details)).toEqual([
    { from: "Mira Holt", to: "Ines Marlow" },
    { name: "seats", from: null, to: 5 },
    { name: "seats", from: 5, to: 8 },
  ]);
});

test("a lock has an end, and a reason that the user never sees", async () => {
  expect((await change("lock", { until: "2001-01-01T10:00" })).error).toBe("invalid_lock_end");
  expect((await change("lock", { until: "soon" })).error).toBe("invalid_lock_end");
  expect((await change("lock", { reason: "x".repeat(501) })).error).toBe("reason_too_long");
  const form = { until: "2999-01-01T10:00", reason: "Chargeback" };
  expect((await change("lock", form)).notice).toBe("user_locked");
  expect((await change("lock", form)).notice).toBe("nothing_changed");
  expect(await findOverview(userId)).toMatchObject({
    lockedUntil: new Date("2999-01-01T10:00Z"),
    lockReason: "Chargeback",
  });
  expect(JSON.stringify(await exportUser(userId))).not.toContain("Chargeback");
  await change("unlock");
  expect((await findOverview(userId)).lockReason).toBeNull();
});

test.each([
  ["with an end pauses", { until: "2999-01-01T10:00" }, null],
  ["with an end and the box ticked deletes", { until: "2999-01-01T10:00", revoke: "on" }, null],
  ["with no end deletes", {}, null],
  ["with no end, after one for wrong codes, deletes", {}, FOREVER],
])("a lock %s the user's keys and sent invitations, and logs what it deletes", async (name, form, lockedUntil) => {
  useConfig({ features: { apiKeys: true, organizations: true } });
  await createPasswordUser({ roles: ["Admin"] });
  await change("add-role", { name: "Admin" });
  await change("add-role", { name: "Editor" });
  await ines.post("/admin/invitations/invite", { email: "omar@example.com" });
  await ines.post("/orgs/new/submit", { name: "Acme", slug: "acme" });
  const keys = [await makeKey(ines, {}, "/security/api-keys"), await makeKey(ines, {}, "/orgs/acme/api-keys")];
  const works = async (key) => (await new TestBrowser({ authorization: `Bearer ${key}` }).fetch("/api/me")).ok;
  const working = async () => [
    ...(await Promise.all(keys.map(works))),
    (await findOpenInvitations("omar@example.com")).length === 1,
  ];
  expect(await working()).toEqual([true, true, true]);

  await db().user.update({ where: { id: userId }, data: { lockedUntil } });
  expect((await change("lock", form)).notice).toBe("user_locked");
  expect(await working()).toEqual([false, false, false]);
  // Taking a role deletes the invitations that needed it, and these did not.
  await change("remove-role", { name: "Editor" });
  await db().user.update({ where: { id: userId }, data: { lockedUntil: new Date(Date.now() - 1_000) } });

  const isPause = name.endsWith("pauses");
  expect(await working()).toEqual([isPause, isPause, isPause]);
  const { details } = await db().auditEvent.findFirst({ where: { type: "locked_by_admin" } });
  const deleted = { revoked: true, apiKeys: 2, invitations: 1 };
  expect(details).toEqual({ until: expect.any(String), from: lockedUntil?.toISOString(), ...(!isPause && deleted) });
});

test("one session is ended only through its own user, and an idle one is not counted", async () => {
  const { id } = await db().session.findFirstOrThrow({ where: { userId } });
  await change("end-session", { name: id, userId: await admin.userId() });
  expect((await findOverview(userId)).sessions).toBe(1);
  await db().session.update({ where: { id }, data: { lastSeenAt: new Date(0) } });
  expect((await findOverview(userId)).sessions).toBe(0);
  expect((await change("end-session", { name: id })).notice).toBe("user_session_ended");
  expect(await db().session.count({ where: { userId } })).toBe(0);
});

test("an account and a passkey are removed as the user would, and the last way in stays", async () => {
  const browser = await signedInBrowser(await useStandIn());
  const { id, email } = (await browser.session()).user;
  userId = id;
  const account = await db().account.findFirstOrThrow();
  expect((await change("unlink", { name: account.id })).error).toBe("users_last_way_in");

  const passkey = { userId, providerAccountId: "x", credentialPublicKey: "x", counter: 0 };
  const device = { credentialDeviceType: "singleDevice", credentialBackedUp: false };
  await db().authenticator.createMany({
    data: ["a", "b"].map((credentialID) => ({ ...passkey, ...device, credentialID })),
  });
  expect((await change("unlink", { name: account.id })).notice).toBe("user_account_unlinked");
  expect(await browser.session()).toBeNull();
  expect((await change("remove-passkey", { name: "a" })).notice).toBe("user_passkey_removed");
  expect((await change("remove-passkey", { name: "b" })).error).toBe("users_last_way_in");
  await inbox.nextMail(email, /passkey/i);
  const where = { type: { in: ["unlinked", "passkey_removed"] }, actor: await admin.userId() };
  expect(await db().auditEvent.count({ where })).toBe(2);
});

test("a deletion asks the owner's hook, and spares the last administrator", async () => {
  expect((await change("delete", { userId: await admin.userId() })).error).toBe("last_admin");
  let isAllowed = false;
  useConfig({ hooks: { beforeDeleteUser: () => isAllowed } });
  expect((await change("delete")).error).toBe("deletion_refused");
  isAllowed = true;
  expect((await change("delete")).notice).toBe("user_deleted_by_admin");
  expect(await findOverview(userId)).toBeNull();
});

test("the overview says when turning passwords off has stranded a user", async () => {
  const { id } = await createPasswordUser();
  expect((await findOverview(id)).canSignIn).toBe(true);
  useConfig({ passwords: false });
  expect((await findOverview(id)).canSignIn).toBe(false);
});
