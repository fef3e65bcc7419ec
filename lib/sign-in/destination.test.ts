import { randomUUID } from "node:crypto";
import { beforeEach, describe, expect, test } from "vitest";
import { inviteMember } from "@/lib/features/organizations/invitations";
import { createOrganization } from "@/lib/features/organizations/organizations";
import { withReturnTo } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import { offeredKey } from "@/lib/sign-in/second-factor/authenticator-app";
import {
  replaceRecoveryCodes,
  spendRecoveryCode,
  validRecoveryCodes,
} from "@/lib/sign-in/second-factor/recovery-codes";
import { signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator, totpCode } from "@/lib/testing/factors";
import { useConfig, useInbox, useStandIn } from "@/lib/testing/world";
import { visitOf } from "@/tools/testing/forms";
import { createPasswordUser, NEW_PASSWORD, newAddress, PASSWORD, tryPassword } from "@/tools/testing/passwords";
import { connect } from "@/tools/testing/sso";

const inbox = useInbox();
const end = ({ url }) => url.pathname + url.search;

beforeEach(() =>
  useConfig({
    afterSignIn: ({ user }) => (user.id ? "/dashboard" : "/nobody"),
    features: { emailCode: true, organizations: { home: ({ name }) => `/teams/${name}` } },
  }),
);

async function invite(email) {
  const { organization } = await createOrganization({ name: "acme" }, await (await signInAs()).userId());
  await inviteMember(organization.id, { email }, { actor: "cli" });
  return (await db().invitation.findFirstOrThrow({ where: { email } })).id;
}

async function reset(browser, email, returnTo) {
  await browser.post("/forgot-password/submit", { email, returnTo });
  return browser.submit({ code: await inbox.nextCode(email) });
}

/** Each flow, and where it ends without `returnTo`. A later form sends what its page was given in the query. */
const flows = [
  [
    "a password",
    "/dashboard",
    async (browser, returnTo) =>
      browser.post("/sign-in/start", { email: (await createPasswordUser()).email, password: PASSWORD, returnTo }),
  ],
  [
    "a wrong password, and then a second factor",
    "/dashboard",
    async (browser, returnTo) => {
      const { id, email } = await createPasswordUser();
      const { code } = await giveAuthenticator(id);
      const { query } = await browser.post("/sign-in/start", { email, password: "wrong", returnTo });
      await browser.post("/sign-in/start", { email, password: PASSWORD, returnTo: query.returnTo });
      return browser.submit({ code: code() });
    },
  ],
  [
    "a provider",
    "/dashboard",
    async (browser, returnTo) => browser.signIn(await useStandIn(), undefined, { returnTo }),
  ],
  [
    "single sign-on",
    "/dashboard",
    async (browser, returnTo) => {
      const { idp, colleague } = await connect();
      const person = colleague();
      await browser.approve(idp, person, await browser.post("/sign-in/sso/start", { email: person.email, returnTo }));
      return browser.at.page === "/sign-in/welcome" ? browser.submit({ name: "Mira Holt" }) : browser.at;
    },
  ],
  [
    "a sign-up",
    "/dashboard",
    async (browser, returnTo) => {
      const email = newAddress();
      await browser.post("/sign-up/submit", { name: "Mira Holt", email, password: PASSWORD, returnTo });
      return browser.submit({ code: await inbox.nextCode(email) });
    },
  ],
  [
    "a reset",
    "/dashboard",
    async (browser, returnTo) => {
      await reset(browser, (await createPasswordUser()).email, returnTo);
      return browser.submit({ password: NEW_PASSWORD });
    },
  ],
  [
    "confirming",
    "/dashboard",
    async (_, returnTo) =>
      (await tryPassword((await createPasswordUser()).email)).post("/confirm/start", { password: PASSWORD, returnTo }),
  ],
  [
    "setting up a second factor",
    "/security",
    async (_, returnTo) => {
      const browser = await signInAs();
      const { base32 } = offeredKey((await browser.session()).user, await visitOf(browser));
      const turnOn = (code, returnTo) => browser.post("/security/authenticator/turn-on", { code, returnTo });
      const { query } = await turnOn(totpCode(base32), (await turnOn("wrong", returnTo)).query.returnTo);
      return browser.post("/security/recovery-codes/done", { returnTo: query.returnTo });
    },
  ],
  [
    "creating an organization",
    "/teams/acme",
    async (_, returnTo) => {
      const browser = await signInAs();
      const { query } = await browser.post("/orgs/new/submit", { name: "acme", slug: "?", returnTo });
      return browser.post("/orgs/new/submit", { name: "acme", slug: randomUUID(), returnTo: query.returnTo });
    },
  ],
  [
    "accepting an invitation",
    "/teams/acme",
    async (_, returnTo) => {
      const email = newAddress();
      return (await signInAs({ email })).post("/invitations/accept", { id: await invite(email), returnTo });
    },
  ],
];

describe.each(flows)("%s", (_name, usual, run) => {
  test.each([
    ["/notes?page=2", "/notes?page=2"],
    ["/", "/"],
    [undefined, usual],
  ])("with returnTo %s ends at %s", async (returnTo, expected) => {
    expect(end(await run(new TestBrowser(), returnTo))).toBe(expected);
  });
});

test("a link keeps an explicit returnTo=/, and another site counts as none", async () => {
  expect(withReturnTo("/sign-up", "/")).toBe("/sign-up?returnTo=%2F");
  expect(withReturnTo("/sign-up", "//host.example")).toBe("/sign-up");
  useConfig({ afterSignIn: "/start" });
  const form = { email: (await createPasswordUser()).email, password: PASSWORD, returnTo: "//host.example" };
  expect(end(await new TestBrowser().post("/sign-in/start", form))).toBe("/start");
});

test("an invitee who skips the mail's link is shown the invitation, unless they were going somewhere", async () => {
  const { email } = await createPasswordUser();
  await invite(email);
  expect((await tryPassword(email)).at.page).toBe("/invitations");
  const form = { email, password: PASSWORD, returnTo: "/notes" };
  expect((await new TestBrowser().post("/sign-in/start", form)).page).toBe("/notes");
});

test("after a reset, a user with another way in sees them all before going on", async () => {
  const [{ id, email }, browser] = [await createPasswordUser(), new TestBrowser()];
  const account = { type: "oidc", provider: "local", issuer: "https://id.example", providerAccountId: id };
  await db().account.create({ data: { ...account, userId: id } });
  await reset(browser, email, "/notes");
  expect(await browser.submit({ password: NEW_PASSWORD })).toMatchObject({
    page: "/security",
    query: { notice: "password_reset", returnTo: "/notes" },
  });
});

test("recovery codes that were used or replaced are no longer shown", async () => {
  const id = await (await signInAs()).userId();
  await giveAuthenticator(id, ["first", "second"]);
  await spendRecoveryCode(id, "first");
  expect(await validRecoveryCodes(id, ["first", "second"])).toEqual(["second"]);
  await replaceRecoveryCodes(db(), id);
  expect(await validRecoveryCodes(id, ["first", "second"])).toEqual([]);
});
