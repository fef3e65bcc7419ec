import Keycloak from "@auth/core/providers/keycloak";
import { describe, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useStandIn } from "@/lib/testing/world";
import { postEvent } from "@/tools/testing/security-events";

async function byEvent(standIn, { sub }) {
  const events = { "https://schemas.openid.net/secevent/risc/event-type/account-disabled": {} };
  const sub_id = { format: "iss_sub", iss: standIn.url, sub };
  await postEvent("keycloak", await standIn.mintEventToken({ sub_id, events }));
}

async function byLogoutToken(standIn, person) {
  const body = new URLSearchParams({ logout_token: await standIn.mintLogoutToken(person) });
  await new TestBrowser().fetch("/api/auth/backchannel-logout/keycloak", { method: "POST", body });
}

describe.each([
  ["a security event", byEvent],
  ["a logout token", byLogoutToken],
])("%s", (_what, signOut) => {
  // `admit` runs before a sign-in is recorded, and `claims` between that and its session.
  test.each([
    ["admit", true],
    ["claims", {}],
  ])("ends a sign-in that has no session yet, but not the next one: during %s", async (hook, answer) => {
    const standIn = await useStandIn("keycloak", {}, { EVENTS: "true" });
    const person = makePerson();
    await signedInBrowser(standIn, person);

    const hooks = { [hook]: () => signOut(standIn, person).then(() => answer) };
    useConfig({ hooks });
    const browser = new TestBrowser();
    await browser.through(standIn, person);
    expect([await browser.session(), browser.at.page]).toEqual([null, "/sign-in"]);
    expect(await db().session.count({ where: { account: { providerAccountId: person.sub } } })).toBe(0);

    hooks[hook] = () => answer;
    expect(await (await signedInBrowser(standIn, person)).session()).not.toBeNull();
  });

  test("goes by the ID token's sub where `profile` gives another id", async () => {
    const profile = ({ sub, email }) => ({ id: `staff-${sub}`, email });
    useConfig({ providers: [(options) => Keycloak({ ...options, profile })] });
    const standIn = await useStandIn("keycloak", {}, { EVENTS: "true" });
    const person = makePerson();
    const namesake = makePerson({ sub: `staff-${person.sub}` });
    const browsers = [await signedInBrowser(standIn, person), await signedInBrowser(standIn, namesake)];
    const alive = () => Promise.all(browsers.map(async (each) => Boolean(await each.session())));

    await signOut(standIn, namesake);
    expect(await alive()).toEqual([true, false]);
    await signOut(standIn, person);
    expect(await alive()).toEqual([false, false]);
  });
});
