import { randomUUID } from "node:crypto";
import { beforeEach, describe, expect, test } from "vitest";
import * as z from "zod";
import * as lanyard from "@/lib";
import { inRequest, noteSender } from "@/lib/http/current-request";
import { absoluteUrl } from "@/lib/http/urls";
import { db, pool } from "@/lib/platform/db/client";
import { loadSession } from "@/lib/sessions/read";
import { signInAs } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useStandIn } from "@/lib/testing/world";
import { visitOf } from "@/tools/testing/forms";
import { newAddress } from "@/tools/testing/passwords";
import { connect, prepare } from "@/tools/testing/sso";
import { explainAbsence } from "./guard-page";
import { memberForm } from "./guards";
import { isAnyConnectionOn } from "./sso/connection";

const inbox = useInbox();
const system = { actor: "system" };
const useOptions = (organizations) => useConfig({ features: { organizations, apiKeys: true } });
const times = (count, work) => Promise.all(Array.from({ length: count }, work));
const outcomeOf = ({ query }) => query.error ?? query.notice;
let owner, organization, by;

async function person(role) {
  const email = newAddress();
  const browser = await signInAs({ email, organizations: role ? [{ slug: organization.slug, role }] : [] });
  return Object.assign(browser, { email, id: await browser.userId() });
}

const post = (path, form, who = owner) => who.post(`/orgs/${organization.slug}/${path}`, form);
const invite = (email = newAddress(), sender = by) => lanyard.inviteMember(organization.id, { email }, sender);

beforeEach(async () => {
  useOptions(true);
  owner = await person();
  by = { actor: owner.id };
  ({ organization } = await lanyard.createOrganization({ name: randomUUID() }, owner.id));
});

describe("limits", () => {
  test("are each organization's own, count invitations, and hold for more requests than the pool has connections", async () => {
    async function limits({ organization: { id }, db }) {
      const { name } = await db.organization.findUniqueOrThrow({ where: { id } });
      return { members: name === "Paid" ? Infinity : 3 };
    }
    useOptions({ limits });
    const results = await times(pool().options.max + 2, () => invite());
    expect(results.filter(({ ok }) => ok)).toHaveLength(2);
    expect(new Set(results.map(({ error }) => error))).toEqual(new Set([undefined, "too_many_members"]));

    const [{ email }] = (await lanyard.listMemberInvitations(organization.id)).invitations;
    expect(await invite(email)).toEqual({ ok: true });
    await lanyard.renameOrganization(organization.id, "Paid", by);
    expect(await invite()).toEqual({ ok: true });
  });

  test("hold for colleagues who come by single sign-on at once, and keep an invitee's seat", async () => {
    const org = await connect();
    const invitee = org.colleague();
    useOptions({ limits: async () => ({ members: 3 }) });
    await lanyard.inviteMember(org.organizationId, { email: invitee.email }, system);
    const browsers = await times(3, () => org.signIn());
    const errors = browsers.map(({ at }) => at.query.error);
    expect(errors.sort()).toEqual(["too_many_members", "too_many_members", undefined]);
    expect(await db().account.count({ where: { provider: org.id } })).toBe(1);
    expect(await org.roleOf(await (await org.signIn(invitee)).userId())).toBe("member");
  });

  test("that refuse somebody else reach the owner, with the product's text and link", async () => {
    const admin = await person("admin");
    const upgrade = ({ organization, reason }) => ({ text: `Buy ${reason}.`, href: `/billing/${organization.id}` });
    useOptions({ limits: { members: 2 }, upgrade });
    await times(2, () => invite(newAddress(), { actor: admin.id }));
    const { text } = await inbox.nextMail(owner.email);
    expect(text).toContain("Buy members.");
    expect(text).toContain(absoluteUrl(`/billing/${organization.id}`));
  });

  test("name the option whose function gives a wrong answer", async () => {
    useOptions({ limits: () => ({ member: 3 }) });
    await expect(invite()).rejects.toThrow(/limits gave a wrong answer.*member/s);
  });
});

describe("offers", () => {
  test("refuse a new connection, and leave one that exists working and mendable", async () => {
    const [paid, free] = [await connect(), await prepare()];
    useOptions({ offers: async () => ({ sso: false }) });
    expect((await free.post("save", free.client)).error).toBe("not_in_plan");
    expect((await free.post("domains/add", { domain: free.domain })).error).toBe("not_in_plan");
    expect((await paid.post("save", paid.client)).notice).toBe("sso_saved");
    expect(await (await paid.signIn()).session()).not.toBeNull();
    expect(await isAnyConnectionOn()).toBe(true);
    await db().connection.updateMany({ data: { isOn: false } });
    expect(await isAnyConnectionOn()).toBe(false);
  });

  test("refuse a new key or grant", async () => {
    const { id: provider } = await useStandIn();
    useOptions({ offers: () => ({ apiKeys: false, sharedGrants: false }) });
    expect(outcomeOf(await post("api-keys/create", { name: "Deploys" }))).toBe("not_in_plan");
    expect(outcomeOf(await post("grants/connect", { provider }))).toBe("not_in_plan");
  });
});

test("hooks refuse an invitation or an organization, unless they say true", async () => {
  useConfig({
    hooks: {
      beforeInviteMember: ({ email, user }) =>
        (user.id === owner.id && email.endsWith("@staff.example")) || "forbidden",
      beforeCreateOrganization: ({ name }) => (name === "Welcome" ? true : undefined),
    },
  });
  expect([(await invite()).error, (await invite("noor@staff.example")).ok]).toEqual(["forbidden", true]);
  const create = (name) => owner.post("/orgs/new/submit", { name, slug: randomUUID() }).then(outcomeOf);
  expect([await create("Other"), await create("Welcome")]).toEqual(["organization_refused", "organization_created"]);
});

describe("the functions", () => {
  test("take a member from the invitation to the removal, after which the page says so", async () => {
    const noor = await person();
    const absence = async (who) => explainAbsence(await loadSession(await visitOf(who)), organization.slug, "/x");
    expect(await absence(noor)).toBeUndefined();
    await invite(noor.email);
    expect(await absence(noor)).toBe("/invitations?returnTo=%2Fx");
    const [invitation] = await lanyard.listUserInvitations(noor.id);
    expect(invitation).toMatchObject({ organization, role: "member" });
    expect((await lanyard.acceptInvitation(invitation.id, by)).error).toBe("invitation_gone");
    expect((await lanyard.acceptInvitation(invitation.id, { actor: noor.id })).ok).toBe(true);
    expect((await lanyard.setMemberRole(organization.id, noor.id, "admin", by)).ok).toBe(true);
    expect((await lanyard.deleteOrganization(organization.id, { actor: noor.id })).error).toBe(
      "organization_forbidden",
    );
    expect((await lanyard.removeMember(organization.id, noor.id, by)).ok).toBe(true);
    expect(await absence(noor)).toBe("/orgs?error=no_longer_member");
  });

  test("make a free slug from any name, and one organization from a form that is sent twice", async () => {
    const create = async (name, who = owner) => {
      const result = await lanyard.createOrganization({ name }, who.id);
      return result.error ?? result.organization.slug;
    };
    expect((await times(2, () => create("Café & Söhne"))).sort()).toEqual(["cafe-sohne", "organization_exists"]);
    expect(await create("Café & Söhne", await person())).toMatch(/^cafe-sohne-[\da-f]{6}$/);
    expect(await create("李小龙")).toMatch(/^[\da-f]{6}$/);
  });

  test("change nothing for an administrator who impersonates", async () => {
    const results = await inRequest(new Request(absoluteUrl("/")), () => {
      noteSender({ user: owner, impersonator: { id: "admin" } });
      return Promise.all([
        invite(),
        lanyard.createOrganization({ name: "Other" }, owner.id),
        lanyard.removeMember(organization.id, owner.id, by),
      ]);
    });
    expect(results.map(({ error }) => error)).toEqual(Array(3).fill("impersonating"));
  });
});

test("a card's form on the owner's page comes back to that page, and never to another site", async () => {
  const send = async (path, form, _page = "/team?tab=2") => (await post(path, { ...form, _page })).url;
  expect((await send("members/invite", { email: newAddress(), role: "member" })).href).toBe(
    absoluteUrl("/team?tab=2&notice=invited"),
  );
  expect((await send("rename", { name: "A" }, "//host.example")).href).toBe(
    absoluteUrl("/?notice=organization_renamed"),
  );
  expect((await send("delete", { slug: organization.slug })).pathname).toBe("/orgs");
});

test("memberForm fills in the segments of its page", async () => {
  const handler = memberForm({ page: "/projects/[id]" }, z.object({}), async (_, { page }) => page);
  const headers = { cookie: await owner.jar.getCookieString(absoluteUrl("/")) };
  const request = new Request(absoluteUrl("/any"), { method: "POST", headers, body: new URLSearchParams() });
  const response = await handler(request, { params: Promise.resolve({ slug: organization.slug, id: "7" }) });
  expect(response.headers.get("location")).toBe(absoluteUrl(`/orgs/${organization.slug}/projects/7`));
});
