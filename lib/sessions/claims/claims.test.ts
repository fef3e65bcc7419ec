import { beforeEach, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/generic";
import { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import { checkAccess } from "@/lib/sessions/access";
import { loadSession } from "@/lib/sessions/read";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useStandIn } from "@/lib/testing/world";
import { setClaim } from "./app-claims";
import { claimList } from "./claims";

let acme;
beforeEach(async () => {
  acme = await useStandIn("acme", {}, { CLAIMS: "department,groups,level=job.level,hometown:once,mood:session" });
});

const claimsOf = async (browser) => (await browser.session()).claims;

async function accessOf(browser, needs) {
  const visit = new Visit(new Headers({ cookie: await browser.jar.getCookieString(process.env.AUTH_URL) }));
  return (await checkAccess(await loadSession(visit), needs, "/", visit)).kind;
}

test("sync claims follow the provider, once claims stay, and session claims are each session's own", async () => {
  const person = makePerson({ department: "Sales", groups: ["a"], hometown: "Malmö", mood: "calm" });
  const first = await signedInBrowser(acme, person);
  const second = await signedInBrowser(acme, {
    ...person,
    department: "Legal",
    groups: undefined,
    hometown: "Lund",
    mood: "busy",
  });

  const stored = { "urn:acme:department": "Legal", "urn:acme:hometown": "Malmö" };
  expect(await claimsOf(first)).toMatchObject({ ...stored, "urn:acme:mood": "calm" });
  expect(await claimsOf(second)).toMatchObject({ ...stored, "urn:acme:mood": "busy" });
  expect(await claimsOf(first)).not.toHaveProperty(["urn:acme:groups"]);
  expect(await db().accountClaim.count({ where: { name: "urn:acme:mood" } })).toBe(0);

  const third = await signedInBrowser(acme, { ...person, hometown: undefined });
  expect((await claimsOf(third))["urn:acme:hometown"]).toBe("Malmö");
});

test("claims come from the ID token and userinfo alike, and keep their JSON type", async () => {
  const person = makePerson({
    idToken: { department: { id: 7, open: false } },
    userinfo: { job: { level: 0 } },
    mood: [true, null],
  });
  expect(await claimsOf(await signedInBrowser(acme, person))).toMatchObject({
    "urn:acme:department": { id: 7, open: false },
    "urn:acme:level": 0,
    "urn:acme:mood": [true, null],
  });
});

test("400 groups are all readable, and the cookies stay small", async () => {
  const groups = Array.from({ length: 400 }, () => crypto.randomUUID());
  const browser = await signedInBrowser(acme, makePerson({ groups, mood: groups }));
  expect(await claimsOf(browser)).toMatchObject({ "urn:acme:groups": groups, "urn:acme:mood": groups });
  expect((await browser.jar.getCookieString(process.env.AUTH_URL)).length).toBeLessThan(300);
});

test("one group that comes as text is that one group, and no part of it matches", async () => {
  const browser = await signedInBrowser(acme, makePerson({ groups: "editors" }));
  const name = "urn:acme:groups";
  expect(claimList(await claimsOf(browser), name)).toEqual(["editors"]);
  expect(await accessOf(browser, { claim: { name, value: "editors" } })).toBe("allowed");
  for (const claim of [{ name, value: "edit" }, { name, value: undefined }, "constructor", "urn:acme:department"]) {
    expect(await accessOf(browser, { claim })).toBe("forbidden");
  }
});

test("a role comes only by a rule, and goes with its claim in every session", async () => {
  useConfig({ roles: [{ claim: "urn:acme:groups", value: "editors", role: "Editor" }] });
  const person = makePerson({ groups: ["editors", "Admin"], roles: ["Admin"], "urn:other:groups": "Admin" });
  const browser = await signedInBrowser(acme, person);
  expect((await browser.session()).user.roles).toEqual(["Visitor", "Editor"]);
  expect(Object.keys(await claimsOf(browser)).filter((name) => !name.startsWith("urn:acme:"))).toEqual([]);
  expect(await accessOf(browser, { role: "Editor" })).toBe("allowed");

  await signedInBrowser(acme, { ...person, groups: [] });
  expect(await accessOf(browser, { role: "Editor" })).toBe("forbidden");
});

test("of two accounts at one provider, the session's own wins, else the oldest", async () => {
  const other = await useStandIn("other");
  const [work, home, elsewhere] = [
    makePerson({ department: "Work" }),
    makePerson({ department: "Home" }),
    makePerson(),
  ];
  const browser = await signedInBrowser(acme, work);
  await browser.link(acme, home);
  await browser.link(other, elsewhere);
  const department = async (...as) => (await claimsOf(await signedInBrowser(...as)))["urn:acme:department"];
  expect([await department(acme, home), await department(other, elsewhere)]).toEqual(["Home", "Work"]);
});

test("setClaim shows on the next request, and cannot write a provider's claims", async () => {
  const browser = await signedInBrowser(acme, makePerson());
  const userId = await browser.userId();
  await setClaim(userId, "plan", "free");
  await setClaim(userId, "plan", { tier: 2 });
  expect((await claimsOf(browser)).plan).toEqual({ tier: 2 });
  await setClaim(userId, "plan", null);
  expect(await claimsOf(browser)).not.toHaveProperty("plan");
  await expect(setClaim(userId, "urn:acme:groups", ["editors"])).rejects.toThrow("Only Acme");
  await expect(setClaim(userId, "big", "x".repeat(20_000))).rejects.toThrow("16 KB");
});

test("a server-only claim guards pages, but stays out of the browser", async () => {
  useConfig({ serverOnlyClaims: ["urn:acme:department"] });
  const browser = await signedInBrowser(acme, makePerson({ department: "Sales" }));
  expect(await claimsOf(browser)).not.toHaveProperty(["urn:acme:department"]);
  expect(await accessOf(browser, { claim: "urn:acme:department" })).toBe("allowed");
});

test("the owner's hooks add claims and refuse sign-ins, and one that throws refuses too", async () => {
  const admit = ({ claims }) =>
    ({ Closed: false, Paused: "registration_closed", Open: true })[claims["urn:acme:department"].toString()];
  useConfig({ hooks: { admit, claims: ({ provider, user }) => ({ came: `${user.name} by ${provider}` }) } });
  const users = await db().user.count();
  const signIn = (department) => new TestBrowser().signIn(acme, makePerson({ department }));
  expect((await signIn("Closed")).query.error).toBe("not_admitted");
  expect((await signIn("One that gets no answer")).query.error).toBe("not_admitted");
  expect((await signIn("Paused")).query.error).toBe("registration_closed");
  expect((await signIn(undefined)).response.status).toBe(500);
  expect(await db().user.count()).toBe(users);
  expect((await claimsOf(await signedInBrowser(acme, makePerson({ department: "Open" })))).came).toBe(
    "Mira Holt by acme",
  );
});
