import { beforeEach, expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useSettings, useStandIn } from "@/lib/testing/world";
import { signInForGrant } from "@/tools/testing/grants";

const key = "a-service-key-for-tests-only-0123456789";
const service = new TestBrowser({ authorization: `Bearer ${key}` });

beforeEach(() => useSettings({ SERVICE_API_KEY: key }));

async function askForToken(userId: string, body?: string, client = service) {
  const response = await client.fetch(`/api/v1/users/${userId}/tokens/acme`, { method: "POST", body });
  return [response.status, await response.json()];
}

test("a service gets a working token, and each release is audited without it", async () => {
  const acme = await useStandIn();
  const grant = await signInForGrant(acme);
  await grant.expire();
  await grant.workingToken();
  const [status, body] = await askForToken(grant.userId);
  expect([status, Object.keys(body)]).toEqual([200, ["accessToken", "expiresAt", "scopes"]]);
  expect(acme.accepts(body.accessToken)).toBe(true);
  expect(new Date(body.expiresAt).toISOString()).toBe(body.expiresAt);
  await askForToken(grant.userId, JSON.stringify({ scopes: ["email"], accountId: grant.accountId }));

  const details = { accountId: grant.accountId, scopes: body.scopes, key: "SERVICE_API_KEY" };
  const event = { actor: "service", method: "acme", details };
  const select = { actor: true, method: true, details: true };
  const where = { type: "token_released", userId: grant.userId };
  expect(await db().auditEvent.findMany({ where, select })).toEqual([event, event]);
});

test("each failure has its status", async () => {
  const acme = await useStandIn();
  const grant = await signInForGrant(acme);
  expect(await askForToken("no%00body")).toEqual([404, { error: "not_connected" }]);
  expect(await askForToken(grant.userId, '{"scopes":["calendar"]}')).toEqual([409, { error: "scope_required" }]);
  await grant.expire();
  acme.next("refresh", { status: 503 });
  expect(await askForToken(grant.userId)).toEqual([503, { error: "provider_unavailable" }]);
  await grant.change({ deadAt: new Date() });
  expect(await askForToken(grant.userId)).toEqual([409, { error: "reconnect_required" }]);
});

test.each(["{", "[]", '{"scopes":"calendar"}', '{"scope":["calendar"]}', '{"accountId":{"not":""}}'])(
  "the body %s is refused",
  async (body) => {
    expect(await askForToken("anybody", body)).toMatchObject([400, { error: "invalid_request" }]);
  },
);

test("the routes need the key, take no cookie in its place, and are off without one", async () => {
  const { userId, browser } = await signInForGrant(await useStandIn());
  const statuses = async (client: TestBrowser) => [
    (await askForToken(userId, undefined, client))[0],
    (await client.fetch("/api/v1/grants/acme")).status,
  ];
  expect(await statuses(browser)).toEqual([401, 401]);
  expect(await statuses(new TestBrowser({ authorization: `Bearer ${key}x` }))).toEqual([401, 401]);
  useSettings({ SERVICE_API_KEY: "" });
  expect(await statuses(service)).toEqual([404, 404]);
});

test("grants are listed in pages, with their state and no token", async () => {
  const files = await useStandIn("files");
  const [live, dead, empty] = [await signInForGrant(files), await signInForGrant(files), await signInForGrant(files)];
  await dead.change({ deadAt: new Date() });
  await empty.change({ access_token: null, refresh_token: null });
  const list = async (query: string) => (await service.fetch(`/api/v1/grants/files?${query}`)).json();

  const first = await list("limit=1");
  const second = await list(`limit=1&after=${first.next}`);
  expect(second.next).toBeNull();
  const listed = ({ userId, accountId, person }: typeof live, state: string) => {
    const rest = { scopes: expect.arrayContaining(["openid"]), expiresAt: expect.any(String) };
    return { userId, accountId, label: person.preferred_username, state, ...rest };
  };
  expect([...first.grants, ...second.grants]).toEqual(
    expect.arrayContaining([listed(live, "connected"), listed(dead, "reconnect_required")]),
  );
  expect(await list("limit=0")).toMatchObject({ error: "invalid_request" });
  expect((await service.fetch("/api/v1/grants/nobody")).status).toBe(404);
});
