import { beforeEach, describe, expect, test } from "vitest";
import { absoluteUrl } from "@/lib/http/urls";
import { sweep } from "@/lib/jobs/sweep";
import { db } from "@/lib/platform/db/client";
import { setClaim } from "@/lib/sessions/claims/app-claims";
import { signedInBrowser, signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useStandIn } from "@/lib/testing/world";
import { addRole, lockUser, removeRole, unlockUser } from "@/lib/users/administer";
import { deleteUser } from "@/lib/users/delete";
import { createPasswordUser, newAddress, PASSWORD } from "@/tools/testing/passwords";
import { findOpenInvitations, listInvitations } from "./find";
import { invite, withdrawInvitation } from "./invite";

const inbox = useInbox();
const cli = { actor: "cli" };
let admin: TestBrowser;
let email: string;

beforeEach(async () => {
  await db().invitation.deleteMany();
  admin = await signInAs({ roles: ["Admin"] });
  email = newAddress();
});

async function send(role = "Editor", to = email, from = admin) {
  expect((await from.post("/admin/invitations/invite", { email: to, role })).query.notice).toBe("invited");
  return (await db().invitation.findFirstOrThrow({ where: { email: to.toLowerCase() } })).id;
}

const accept = async (browser, id) => (await browser.post("/invitations/accept", { id })).query;
const rolesOf = async (browser) => (await browser.session()).user.roles;
const gone = { error: "invitation_gone" };

test("the mail links to the page and holds no secret, and the role comes with Accept", async () => {
  const id = await send("Editor", email.toUpperCase());
  const { text, html } = await inbox.nextMail(email);
  expect(text.match(/https?:\S+/g)).toEqual([absoluteUrl("/invitations")]);
  expect(text + html).not.toContain(id);

  const invitee = await signInAs({ email });
  expect(await rolesOf(invitee)).toEqual(["Visitor"]);
  expect(await accept(invitee, id)).toEqual({ notice: "invitation_accepted" });
  expect(await rolesOf(invitee)).toEqual(["Visitor", "Editor"]);
  const events = await db().auditEvent.findMany({ where: { userId: await invitee.userId() }, orderBy: { id: "asc" } });
  expect(events).toMatchObject([{ type: "invited", actor: await admin.userId() }, { type: "invitation_accepted" }]);
});

test("an invitation gives its role once", async () => {
  const [id, invitee] = [await send(), await signInAs({ email })];
  await accept(invitee, id);
  await removeRole({ userId: await invitee.userId(), ...cli }, "Editor");
  expect(await accept(invitee, id)).toMatchObject(gone);
  expect(await rolesOf(invitee)).toEqual(["Visitor"]);
});

test("neither another user nor an unverified address can answer it", async () => {
  const [id, other] = [await send(), await signInAs()];
  await db().user.update({ where: { id: await other.userId() }, data: { email: null, emailHint: email } });
  for (const browser of [other, await signInAs()]) {
    expect(await accept(browser, id)).toMatchObject(gone);
    expect((await browser.post("/invitations/decline", { id })).query).toMatchObject(gone);
  }
  expect(await findOpenInvitations(email)).toHaveLength(1);
});

test.each([
  ["declined", ({ id, invitee }) => invitee.post("/invitations/decline", { id })],
  ["withdrawn", ({ id }) => admin.post("/admin/invitations/withdraw", { id })],
  ["replaced", () => send("Admin")],
  ["expired", ({ id }) => db().invitation.update({ where: { id }, data: { expiresAt: new Date() } })],
  ["from a deleted sender", ({ sender }) => deleteUser(sender.userId, cli)],
  [
    "from a sender who lost the role and got it back",
    async ({ sender }) => [await removeRole(sender, "Admin"), await addRole(sender, "Admin")],
  ],
  ["from a sender who was locked", async ({ sender }) => [await lockUser(sender), await unlockUser(sender)]],
])("an invitation that is %s gives nothing", async (_, spoil) => {
  await createPasswordUser({ roles: ["Admin"] });
  const [id, invitee] = [await send(), await signInAs({ email })];
  await spoil({ id, invitee, sender: { userId: await admin.userId(), ...cli } });
  expect(await accept(invitee, id)).toMatchObject(gone);
  expect(await rolesOf(invitee)).toEqual(["Visitor"]);
});

test("a sender's mapped role counts for as long as its claim does", async () => {
  useConfig({ roles: [{ claim: "staff", value: true, role: "Admin" }] });
  const sender = await signInAs();
  await setClaim(await sender.userId(), "staff", true);
  const id = await send("Admin", email, sender);
  expect(await findOpenInvitations(email)).toHaveLength(1);

  await setClaim(await sender.userId(), "staff", false);
  expect((await listInvitations()).invitations).toMatchObject([{ email, isVoid: true }]);
  expect(await accept(await signInAs({ email }), id)).toMatchObject(gone);

  const forOneSession = await signInAs({ claims: { staff: true } });
  const { query } = await forOneSession.post("/admin/invitations/invite", { email: newAddress() });
  expect(query.error).toBe("cannot_invite");
});

test("of answers and a withdrawal at once, one wins", async () => {
  const [id, invitee] = [await send(), await signInAs({ email })];
  const [withdrawn, ...answers] = await Promise.all([
    withdrawInvitation({ id }, cli),
    ...Array.from({ length: 5 }, () => accept(invitee, id)),
  ]);
  expect(answers.filter(({ notice }) => notice)).toHaveLength(withdrawn.ok ? 0 : 1);
  expect(await rolesOf(invitee)).toEqual(withdrawn.ok ? ["Visitor"] : ["Visitor", "Editor"]);
});

test("a wrong address, a wrong role and an invitation that would change nothing are refused", async () => {
  await signInAs({ email, roles: ["Editor"] });
  const forms = [{ email: "omar@" }, { email, role: "<b>" }, { email }, { email, role: "Editor" }];
  const errors = await Promise.all(forms.map(async (form) => (await invite(form, cli)).error));
  expect(errors).toEqual(["invalid_email", "invalid_role", "nothing_to_invite_to", "nothing_to_invite_to"]);
});

test("one mailbox gets ten invitations an hour, and they leave one row", async () => {
  const results = await Promise.all(Array.from({ length: 12 }, () => invite({ email }, cli)));
  expect(results.filter(({ ok }) => ok)).toHaveLength(10);
  expect(await db().invitation.count()).toBe(1);
});

test("an invitation lasts seven days, and is then swept", async () => {
  const [id, keptId] = [await send(), await send("", newAddress())];
  const { createdAt, expiresAt } = await db().invitation.findUniqueOrThrow({ where: { id } });
  expect(expiresAt - createdAt).toBe(7 * 24 * 60 * 60_000);
  await db().invitation.update({ where: { id }, data: { expiresAt: new Date(0) } });
  await sweep.run({ signal: new AbortController().signal });
  expect(await db().invitation.findMany()).toMatchObject([{ id: keptId }]);
});

test("a deleted user's address is left in no invitation and no event", async () => {
  await send();
  await deleteUser(await (await signInAs({ email })).userId(), cli);
  expect(await db().invitation.count()).toBe(0);
  expect(JSON.stringify(await db().auditEvent.findMany({ select: { details: true } }))).not.toContain(email);
});

test("nor is an invited address that the user has changed since", async () => {
  await send();
  const [invitee, later] = [await signInAs({ email }), newAddress()];
  await invitee.post("/security/email/request", { email: later });
  const changed = await invitee.post("/security/email/confirm", { code: await inbox.nextCode(later) });
  expect(changed.query.notice).toBe("email_changed");
  await deleteUser(await invitee.userId(), cli);
  expect(JSON.stringify(await db().auditEvent.findMany({ select: { details: true } }))).not.toContain(email);
});

test("the list comes in pages", async () => {
  for (const name of "cab") await invite({ email: `${name}@example.com` }, cli);
  const { next } = await listInvitations({ limit: 2 });
  const rest = await listInvitations({ limit: 2, after: next });
  expect(rest).toMatchObject({ invitations: [{ email: "c@example.com" }], next: undefined });
});

describe("while registration is closed", () => {
  beforeEach(() => useConfig({ openRegistration: false }));

  async function signUp(address = email) {
    const browser = new TestBrowser();
    await browser.post("/sign-up/submit", { name: "Omar Vale", email: address, password: PASSWORD });
    return browser;
  }
  const prove = async (browser, address = email) => browser.submit({ code: await inbox.nextCode(address) });

  test("a sign-up looks the same for every address until it is proven, and only an invited one joins", async () => {
    const [id, other] = [await send(), newAddress()];
    const [invitee, stranger] = [await signUp(), await signUp(other)];
    for (const { at } of [invitee, stranger]) {
      expect([at.page, Object.keys(at.query)]).toEqual(["/sign-in/code", ["attempt"]]);
    }
    expect((await prove(stranger, other)).query.error).toBe("registration_closed");
    expect(await db().user.count({ where: { email: { in: [email, other] } } })).toBe(0);

    await prove(invitee);
    await accept(invitee, id);
    expect(await rolesOf(invitee)).toEqual(["Visitor", "Editor"]);
  });

  test("a withdrawal stops a sign-up that is under way", async () => {
    const id = await send();
    const invitee = await signUp();
    await withdrawInvitation({ id }, cli);
    expect((await prove(invitee)).query.error).toBe("registration_closed");
  });

  test("one invitation makes one user", async () => {
    await Promise.all([send(), send("", newAddress())]);
    await prove(await signUp());
    await db().user.update({ where: { email }, data: { email: newAddress() } });
    expect((await prove(await signUp())).query.error).toBe("registration_closed");
  });

  test("a provider that vouches for the invited address lets its holder in, and nobody else", async () => {
    const acme = await useStandIn();
    await send();
    expect((await new TestBrowser().signIn(acme)).query.error).toBe("registration_closed");
    expect((await (await signedInBrowser(acme, { ...acme.person, email })).session()).user.email).toBe(email);
  });

  test("an address that the provider only claims must be proven by its code", async () => {
    const acme = await useStandIn("acme", {}, { TRUST_EMAIL: "" });
    await send();
    const browser = new TestBrowser();
    expect((await browser.signIn(acme, { ...acme.person, email })).page).toBe("/sign-in/code");
    expect(await browser.session()).toBeNull();
    await prove(browser);
    expect((await browser.session()).user.email).toBe(email);
  });
});
