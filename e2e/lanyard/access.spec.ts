import { once } from "node:events";
import { request } from "node:http";
import { text as readAll } from "node:stream/consumers";
import { NO_SCRIPT_POLICY } from "@/lib/http/no-script-policy";
import { shippedRoutes } from "@/lib/next/routes";
import { db } from "@/lib/platform/db/client";
import { pathOf } from "@/lib/testing/access/kinds";
import { listActions, routeNames } from "@/lib/testing/access/lists";
import { giveAuthenticator } from "@/lib/testing/factors";
import { expect, test } from "@/lib/testing/fixtures";
import { makeUpSession } from "@/lib/testing/made-up-user";
import { sealToken } from "@/lib/tokens/accounts/grant";
import { access, featureEntries } from "./access-list";

const all = Object.values(access).flat();
const posts = all.filter((route) => route.startsWith("POST"));
const lanyards = shippedRoutes();
const pages = ["GET /", ...routeNames(lanyards.filter(({ isPage }) => isPage))].filter((page) => all.includes(page));
const SECRETS = /private-|a-token-of-ines/;

/** Ines has one of everything, and every request below names her ids wherever a route might take one. */
let ines, fields, before;

const rowsOf = ({ id }) =>
  db().user.findUnique({
    where: { id },
    include: {
      // Her token is made up, and a page that uses it notes that the provider refuses it.
      accounts: { omit: { deadAt: true, failingSince: true, lastError: true } },
      claims: true,
      sessions: { omit: { lastSeenAt: true } },
      passkeys: true,
      authenticatorApp: true,
    },
  });

test.beforeEach(async ({ local }) => {
  const id = crypto.randomUUID();
  ines = await makeUpSession({ name: "Ines Marlow", email: `private-${id}@example.com` });
  const userId = ines.user.id;
  const token = { access_token: sealToken(id, "access_token", "a-token-of-ines") };
  await db().account.create({
    data: {
      id,
      userId,
      type: "oauth",
      provider: "local",
      providerAccountId: id,
      issuer: local.url,
      label: "private-label",
      picture: "https://images.example/private-.png",
      ...token,
    },
  });
  await db().userClaim.create({ data: { userId, name: "plan", value: "private-plan" } });
  await db().authenticator.create({
    data: {
      credentialID: id,
      userId,
      providerAccountId: id,
      credentialPublicKey: "",
      counter: 0,
      credentialDeviceType: "singleDevice",
      credentialBackedUp: false,
    },
  });
  await giveAuthenticator(userId);
  before = await rowsOf(ines.user);
  const ids = { id, userId, user: userId, accountId: id, reveal: id, sessionId: before.sessions[0].id };
  fields = new URLSearchParams({ ...ids, provider: "local", change: "lock", name: "Changed", understood: "on" });
});

test.afterEach(async () => expect(await rowsOf(ines.user)).toEqual(before));

const urlOf = (app, route) =>
  app.url +
  route
    .split(" ")[1]
    .replace("[id]", ines.user.id)
    .replace("[provider]", "local")
    .replace("[...nextauth]", "signin/local");

async function send(app, route, { cookie, headers, body = fields, query = fields } = {}) {
  const [method] = route.split(" ");
  const url = urlOf(app, route);
  const response = await fetch(method === "GET" ? `${url}?${query}` : url, {
    method,
    redirect: "manual",
    body: method === "GET" ? undefined : body,
    headers: { origin: app.url, ...(cookie && { cookie: `${cookie.name}=${cookie.value}` }), ...headers },
  });
  const goesTo = new URL(response.headers.get("location") ?? "about:blank", app.url).pathname;
  return { status: response.status, goesTo, headers: response.headers, text: await response.text() };
}

test("every page and route is on the list, and no server action goes around it", async ({ stack }) => {
  const elsewhere = (await featureEntries()).map(({ name }) => name);
  const found = routeNames(lanyards).filter((route) => !elsewhere.includes(route));
  const listed = all.filter((route) => pathOf(route) !== "/");
  expect(found.sort(), "Add it to access-list.ts").toEqual(listed.sort());

  const actions = listActions(stack.folder).map(({ name }) => name);
  expect(actions.filter((name) => !name.startsWith("app/(tests)") && !elsewhere.includes(name))).toEqual([]);
});

test("a stranger is sent to sign in, or refused", async ({ app }) => {
  for (const route of all) {
    const { status, goesTo, text } = await send(app, route);
    expect(text, route).not.toMatch(SECRETS);
    if (access.open.includes(route)) expect(status, route).toBeLessThan(500);
    else if (access.key.includes(route)) expect(status, route).toBe(401);
    else expect(goesTo, route).toBe("/sign-in");
  }
});

test("another user, who is no administrator, sees and changes nothing of hers", async ({ app }) => {
  for (const route of all) {
    const { status, text } = await send(app, route, await makeUpSession());
    expect(text, route).not.toMatch(SECRETS);
    if (access.admin.includes(route)) expect(status, route).toBe(403);
    else if (access.key.includes(route)) expect(status, route).toBe(401);
    else expect(status, route).toBeLessThan(500);
  }
  expect(await db().user.count({ where: { image: { contains: "private-" } } })).toBe(0);
});

test("pages hold without proxy.ts too, and then run no script", async ({ app }) => {
  // A request with a form's type and a length skips it, and so does every form that this file posts.
  const asForm = { "content-type": "application/x-www-form-urlencoded" };
  const { cookie } = await makeUpSession();
  async function open(route, headers) {
    const sending = request(`${urlOf(app, route)}?${fields}`, {
      headers: { ...asForm, "content-length": 0, ...headers },
    });
    const [response] = await once(sending.end(), "response");
    expect(response.headers["content-security-policy"], route).toBe(NO_SCRIPT_POLICY);
    expect(await readAll(response), route).not.toMatch(SECRETS);
    return response;
  }

  for (const route of pages) {
    const [stranger, other] = [await open(route, {}), await open(route, { cookie: `${cookie.name}=${cookie.value}` })];
    if (!access.open.includes(route)) expect(stranger.headers.location, route).toContain("/sign-in");
    if (access.admin.includes(route)) expect(other.statusCode, route).toBe(403);
  }
  const { headers } = await send(app, "GET /sign-in", { headers: asForm });
  expect(headers.get("content-security-policy")).toContain("script-src 'nonce-");
});

test("sensitive routes ask a session that is no longer recent to authenticate again", async ({ app }) => {
  const { user, cookie } = await makeUpSession({ roles: ["Admin"] });
  await db().session.updateMany({
    where: { userId: user.id },
    data: { authenticatedAt: new Date(Date.now() - 660_000) },
  });
  for (const route of [...access.recent, "POST /admin/change"]) {
    expect((await send(app, route, { cookie })).goesTo, route).toBe("/confirm");
  }
});

test("her own cookie changes nothing in a POST from another origin, or in a GET", async ({ app }) => {
  const { cookie } = ines;
  const cookieless = (route) => access.key.includes(route) || route.includes("/api/auth/");
  for (const route of posts.filter((each) => !cookieless(each))) {
    for (const origin of ["https://elsewhere.example", "null"]) {
      expect((await send(app, route, { cookie, headers: { origin } })).status, route).toBe(403);
    }
    const asGet = route.replace("POST", "GET");
    if (!all.includes(asGet)) expect((await send(app, asGet, { cookie })).status, route).toBe(405);
  }
  for (const route of all.filter((each) => each.startsWith("GET"))) await send(app, route, { cookie });
});

test("no response may be sniffed or kept, and every page has a strict policy", async ({ app }) => {
  const { cookie } = await makeUpSession({ roles: ["Admin"] });
  for (const route of all.filter((each) => each.startsWith("GET"))) {
    const { headers } = await send(app, route, { cookie, query: "" });
    expect(headers.get("x-content-type-options"), route).toBe("nosniff");
    expect(headers.get("referrer-policy"), route).toBe("same-origin");
    expect(headers.get("strict-transport-security"), route).toMatch(/max-age=(31536000|63072000); includeSubDomains/);
    if (!route.includes(".well-known")) expect(headers.get("cache-control"), route).toContain("no-store");
    if (!pages.includes(route)) continue;
    for (const part of ["script-src 'nonce-", "object-src 'none'", "base-uri 'none'", "frame-ancestors 'none'"]) {
      expect(headers.get("content-security-policy"), route).toContain(part);
    }
  }
});

test("oversized, deeply nested and unstorable input is refused, and breaks no route", async ({ app, stack }) => {
  const headers = { authorization: `Bearer ${stack.settings.SERVICE_API_KEY}` };
  const names = [
    ...fields.keys(),
    "attempt",
    "email",
    "password",
    "code",
    "passkey",
    "demand",
    "q",
    "state",
    "error",
    "until",
    "after",
    "before",
    "type",
  ];
  const odd = (value) => new URLSearchParams(names.map((name) => [name, value]));

  for (const route of all) {
    const { cookie } = await makeUpSession({ roles: ["Admin"] });
    if (route.startsWith("POST") && route !== "POST /api/v1/sign-out") {
      expect([400, 413], route).toContain(
        (await send(app, route, { cookie, headers, body: "x".repeat(70_000) })).status,
      );
    }
    const bodies = route.startsWith("POST") ? ["[".repeat(30_000), odd("[".repeat(600))] : [];
    for (const body of [...bodies, odd("\0\ud800'<"), odd("9".repeat(300))]) {
      expect(
        (await send(app, route, { cookie, headers, body, query: body })).status,
        `${route} ${body}`.slice(0, 120),
      ).toBeLessThan(500);
    }
  }
});

test("a form that is too large is refused before its end has come", async ({ app }) => {
  const headers = { "content-type": "application/x-www-form-urlencoded", "content-length": 5_000_000 };
  const sending = request(`${app.url}/sign-up/submit`, { method: "POST", headers });
  sending.write("name=Ines");
  const [response] = await once(sending, "response");
  sending.destroy();
  expect(response.statusCode).toBe(413);
});
