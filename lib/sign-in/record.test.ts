import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { finishBackgroundWork } from "@/lib/platform/background";
import { BoundedClient } from "@/lib/platform/db/bounded-client";
import { db, pool } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator } from "@/lib/testing/factors";
import { useConfig, useStandIn } from "@/lib/testing/world";
import { openToken } from "@/lib/tokens/accounts/grant";

let acme, person, userId;

beforeEach(async () => {
  acme = await useStandIn("acme", {}, { CLAIMS: "team,groups", AUTH_RATE_LIMIT: "off" });
  person = makePerson({ team: "pilots", groups: ["staff", "editors"] });
  userId = await (await signedInBrowser(acme, person)).userId();
});

const readAccount = () => db().account.findFirstOrThrow({ where: { userId }, include: { claims: true } });
const lastEvent = () => db().auditEvent.findFirstOrThrow({ where: { userId }, orderBy: { id: "desc" } });

async function signInAgain(as = person) {
  const before = await readAccount();
  const browser = await signedInBrowser(acme, as);
  return { before, account: await readAccount(), session: await browser.session() };
}

test("a sign-in with the same claims stores the new tokens, with one audit event, and tells the handler", async () => {
  const { id } = await lastEvent();
  const handled = [];
  useConfig({ events: { signedIn: ({ user }) => handled.push(user.id) } });
  const { account, before } = await signInAgain();

  await finishBackgroundWork();
  expect(handled).toEqual([userId]);
  expect(acme.accepts(openToken(account, "access_token"))).toBe(true);
  expect(account.generation).toBe(before.generation + 1);
  expect(account.claims).toEqual(before.claims);
  for (const column of ["access_token", "refresh_token", "id_token"]) {
    expect(openToken(account, column), column).not.toBe(openToken(before, column));
  }
  for (const column of ["claimsReadAt", "idTokenReadAt"]) expect(account[column] > before[column], column).toBe(true);
  expect(await db().auditEvent.findMany({ where: { userId, id: { gt: id } } })).toMatchObject([
    { type: "signed_in", actor: userId, method: "acme" },
  ]);
});

test("it takes thirteen statements, from the button to the cookie", async () => {
  await finishBackgroundWork();
  const query = vi.spyOn(BoundedClient.prototype, "query");
  onTestFinished(() => query.mockRestore());
  await new TestBrowser().through(acme, person);
  await finishBackgroundWork();
  expect(query.mock.calls.length).toBe(13);
});

test.each([
  ["a changed claim", { team: "tugs" }, "tugs"],
  ["a claim that is gone", { team: undefined }, undefined],
  ["a claim of another type", { team: ["pilots"] }, ["pilots"]],
])("%s is stored, with one audit event", async (_, change, team) => {
  const { id } = await lastEvent();
  const { session } = await signInAgain({ ...person, ...change });
  expect(session.claims["urn:acme:team"]).toEqual(team);
  expect(await db().auditEvent.count({ where: { userId, id: { gt: id } } })).toBe(1);
});

test("a refresh that lands during the checks does not lose its generation", async () => {
  const admit = () =>
    db()
      .account.updateMany({ where: { userId }, data: { generation: 40 } })
      .then(() => true);
  useConfig({ hooks: { admit } });
  expect((await signInAgain()).account.generation).toBe(41);
});

test("a second factor that is set up during the admit hook is asked for", async () => {
  useConfig({ hooks: { admit: () => giveAuthenticator(userId).then(() => true) } });
  expect((await new TestBrowser().through(acme, person)).page).toBe("/sign-in/second-factor");
});

test("a session whose last check fails with an error does not reach the browser", async () => {
  const rename = (from, to) => pool().query(`ALTER TABLE ${table("Account")} RENAME "${from}" TO "${to}"`);
  // The callback runs once the session is stored.
  useConfig({
    callbacks: { jwt: ({ token, account }) => (account ? rename("signOuts", "gone").then(() => token) : token) },
  });
  const browser = new TestBrowser();
  const { response } = await browser.through(acme, person);
  await rename("gone", "signOuts");
  expect(response.status).toBe(500);
  expect(await browser.session()).toBeNull();
});
