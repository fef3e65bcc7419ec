import { createHash } from "node:crypto";
import { beforeEach, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/generic";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useSettings, useStandIn } from "@/lib/testing/world";

let acme, person, browser;
beforeEach(async () => {
  acme = await useStandIn("acme");
  person = makePerson();
  await signedInBrowser(acme, person);
  acme.reset();
  browser = new TestBrowser();
});

const start = (form = {}) => browser.post("/sign-in/start", { provider: "acme", ...form });
const callbackUrl = async () => new URL((await acme.visit((await start()).url.href, person)).url);

test("the code flow has state, PKCE and a nonce, and takes no parameter from the visitor", async () => {
  const extra = { scope: "admin", redirect_uri: "https://elsewhere.example", prompt: "none" };
  await browser.approve(
    acme,
    person,
    await browser.post(`/sign-in/start?${new URLSearchParams(extra)}`, { provider: "acme", ...extra }),
  );
  const [{ form }] = acme.requests("token");
  expect(acme.requests("authorize")[0].query).toEqual({
    response_type: "code",
    client_id: acme.options.clientId,
    redirect_uri: "http://localhost:3000/api/auth/callback/acme",
    scope: "openid profile email",
    stand_in_person: person.sub,
    state: expect.stringMatching(/^.{40,}$/),
    nonce: expect.stringMatching(/^.{40,}$/),
    code_challenge: createHash("sha256").update(form.code_verifier).digest("base64url"),
    code_challenge_method: "S256",
  });
});

test("discovery and keys are not fetched again for each sign-in", async () => {
  expect((await browser.through(acme, person)).page).toBe("/");
  expect([...acme.requests("discovery"), ...acme.requests("jwks")]).toEqual([]);
});

test("a state that is missing, spent, another browser's or another provider's signs nobody in", async () => {
  await useStandIn("other");
  const stateless = await callbackUrl();
  stateless.searchParams.delete("state");
  expect((await browser.get(stateless)).query.error).toBe("expired");
  expect((await browser.get((await callbackUrl()).href.replace("/acme?", "/other?"))).query.error).toBe("expired");

  const url = await callbackUrl();
  const stranger = new TestBrowser();
  await stranger.post("/sign-in/start", { provider: "acme" });
  expect((await stranger.get(url)).query.error).toBe("expired");
  expect(acme.requests("token")).toEqual([]);

  const before = await browser.copy();
  expect((await browser.get(url)).page).toBe("/");
  expect((await before.get(url)).query.error).toBe("expired");
  expect([await stranger.session(), await before.session()]).toEqual([null, null]);
});

test("whoever stays too long at the provider is told so, on the page where they began", async () => {
  const expire = () => db().attempt.updateMany({ data: { expiresAt: new Date() } });
  await start({ returnTo: "/profile" });
  await expire();
  expect((await browser.approve(acme, person)).query).toMatchObject({ error: "expired", returnTo: "/profile" });
  expect(acme.requests("token")).toEqual([]);

  await browser.through(acme, person);
  await browser.post("/link-account/link", { provider: "acme" });
  await expire();
  expect(await browser.approve(acme, makePerson())).toMatchObject({
    page: "/link-account",
    query: { error: "expired" },
  });
});

test("one IPv6 network has one budget of trips to a provider", async () => {
  useSettings({ CLIENT_IP_HEADER: "x-real-ip" });
  const startFrom = (ip) => new TestBrowser({ "x-real-ip": ip }).post("/sign-in/start", { provider: "acme" });
  await startFrom("2001:db8::1");
  await db().rateLimit.updateMany({ where: { key: { startsWith: "trips-ip" } }, data: { points: 300 } });
  expect((await startFrom("2001:db8::2")).query.error).toBe("too_many_tries");
  expect((await startFrom("2001:db8:1::2")).query.error).toBeUndefined();
});

test("going back to the callback after a sign-in shows no error", async () => {
  const url = await callbackUrl();
  await browser.get(url);
  expect((await browser.get(url)).url.href).toBe("http://localhost:3000/");
});

test.each([
  [0, 1],
  [1, 0],
])("two tabs both finish, each at its own page (tab %i first)", async (...order) => {
  const pages = ["/profile", "/link-account"];
  const tabs = [await start({ returnTo: pages[0] }), await start({ returnTo: pages[1] })];
  for (const tab of order) expect((await browser.approve(acme, person, tabs[tab])).page).toBe(pages[tab]);
});

test("a provider's id matches in any letter case, and an unknown one is a 400", async () => {
  expect((await browser.through(acme, person, { provider: "ACME" })).page).toBe("/");
  for (const provider of ["nobody", "", "__proto__"]) expect((await start({ provider })).response.status).toBe(400);
  expect((await browser.fetch("/api/auth/callback/nobody")).status).toBe(400);
});

test.each([
  ["cancelled", () => Object.assign(acme.options, { deny: true })],
  ["provider_unavailable", () => acme.next("token", { status: 503 })],
  ["provider_error", () => acme.next("token", { body: { error: "bad_verification_code" } })],
])("%s comes back to the sign-in page with a reference and the way on", async (error, arrange) => {
  const sessions = await db().session.count();
  arrange();
  const { page, query } = await browser.through(acme, person, { returnTo: "/profile" });
  expect([page, query]).toEqual([
    "/sign-in",
    { error, provider: "acme", returnTo: "/profile", ref: expect.any(String) },
  ]);
  expect(await db().session.count()).toBe(sessions);
  expect(await db().auditEvent.findFirst({ orderBy: { id: "desc" } })).toMatchObject({
    type: "sign_in_refused",
    details: { error },
  });
});

test("a provider that is down at the start is reported, and works once it is back", async () => {
  const down = await useStandIn("down");
  down.next("discovery", { status: 503 });
  expect((await browser.through(down)).query.error).toBe("provider_unavailable");
  expect((await browser.through(down)).page).toBe("/sign-in/welcome");
});

test("plain OAuth 2 signs in by the profile's id, and asks for no scope of ours", async () => {
  const plain = await useStandIn("plain", { kind: "oauth2" });
  expect((await (await signedInBrowser(plain, makePerson())).session()).provider).toBe("plain");
  expect(plain.requests("authorize")[0].query).not.toHaveProperty("scope");
});

test("a new AUTH_SECRET breaks neither a session nor a sign-in under way", async () => {
  const signedIn = await signedInBrowser(acme, person);
  const atProvider = await start();
  useSettings({ AUTH_SECRET: `another-secret-for-tests-0123456789abcdef,${process.env.AUTH_SECRET}` });
  expect((await browser.approve(acme, person, atProvider)).page).toBe("/");
  expect(await signedIn.userId()).toBe(await browser.userId());
});
