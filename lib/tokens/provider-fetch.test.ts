import { expect, onTestFinished, test } from "vitest";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import type { Options } from "@/lib/dev/stand-ins/options";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { useSettings, useStandIn } from "@/lib/testing/world";
import { standIns } from "@/tools/stand-ins/providers";
import { signInForGrant } from "@/tools/testing/grants";
import { octokitFor } from "./octokit";
import { providerFetch } from "./provider-fetch";

async function setUp(options: Partial<Options> = {}) {
  const acme = await useStandIn("acme", { refresh: "rotate-strict", ...options });
  const grant = await signInForGrant(acme);
  /** The API's status, or why there is none. */
  async function call(init: RequestInit = {}, url = acme.urls.resource) {
    const result = await providerFetch(grant.userId, "acme", url, { waitMs: 20_000, ...init });
    return result.ok ? result.response.status : result.error;
  }
  return { acme, grant, call };
}

test("calls that meet a 401 together cause one refresh, and are sent again with their body and headers", async () => {
  const { acme, call } = await setUp();
  acme.expireAccessTokens();
  const init = { method: "POST", body: "a note", headers: { "x-tag": "7" } };
  expect(await Promise.all([call(init), call(init), call(init)])).toEqual([200, 200, 200]);
  expect(acme.requests("refresh")).toHaveLength(1);
  expect(acme.requests("resource").at(-1)).toMatchObject({ body: "a note", headers: { "x-tag": "7" } });
});

test("a second 401 is the caller's to read", async () => {
  const { acme, call } = await setUp();
  acme.always("resource", { status: 401 });
  expect(await call()).toBe(401);
  expect(acme.requests("resource")).toHaveLength(2);
});

test("a streamed body is sent once, and the next call has a new token", async () => {
  const { acme, call } = await setUp();
  acme.expireAccessTokens();
  const upload = () => call({ method: "POST", body: new Blob(["a file"]).stream(), duplex: "half" } as RequestInit);
  expect([await upload(), await upload()]).toEqual([401, 200]);
});

test("a revoked grant asks for a reconnect", async () => {
  const { acme, grant, call } = await setUp();
  acme.revoke(grant.person);
  expect(await call()).toBe("reconnect_required");
});

test("with no refresh token, a 401 ends the grant only if userinfo agrees", async () => {
  const { acme, grant, call } = await setUp({ refresh: "none", accessTokenSeconds: null });
  acme.next("resource", { status: 401 });
  expect(await call()).toBe(401);

  acme.revoke(grant.person);
  acme.next("userinfo", { status: 503 });
  expect(await call()).toBe(401);
  expect(await call()).toBe("reconnect_required");
  expect(await grant.token()).toEqual({ ok: false, error: "reconnect_required" });
});

test("the token reaches another origin only if the owner lists it, and never by a redirect", async () => {
  const { acme, call } = await setUp();
  const other = await startStandIn();
  onTestFinished(() => other.stop());
  await expect(call({}, other.urls.resource)).rejects.toThrow("AUTH_ACME_API_ORIGINS");
  acme.next("resource", { status: 302, headers: { location: other.urls.resource } });
  await call();
  expect(other.requests().map(({ headers }) => headers.authorization)).toEqual([undefined]);

  useSettings({ AUTH_ACME_API_ORIGINS: other.url });
  other.next("resource", { status: 200, body: {} });
  await call({}, other.urls.resource);
  expect(other.requests().at(-1)?.headers.authorization).toMatch(/^Bearer access_/);
});

test("a lost connection is an outage, while the caller's own abort or mistake throws", async () => {
  const { acme, call } = await setUp();
  acme.next("resource", { drop: true });
  expect(await call()).toBe("provider_unavailable");
  await expect(call({ signal: AbortSignal.abort() })).rejects.toThrow("aborted");
  await expect(call({ body: "on a GET" })).rejects.toThrow("cannot have body");
});

test("Octokit acts as the user, through a refresh, until the grant ends", async () => {
  const github = await new standIns.github({ enterprise: true, expiring: true }).start();
  onTestFinished(() => github.stop());
  useSettings(github.env());
  const grant = await signInForGrant(github, makePerson({ bio: "Draws maps" }));
  const result = await octokitFor(grant.userId, { waitMs: 20_000 });
  if (!result.ok) expect.unreachable(result.error);

  github.expireAccessTokens();
  expect((await result.octokit.rest.users.getAuthenticated()).data.bio).toBe("Draws maps");
  github.revoke(grant.person);
  await expect(result.octokit.rest.users.getAuthenticated()).rejects.toThrow("reconnect_required");
  expect(await octokitFor(grant.userId)).toEqual({ ok: false, error: "reconnect_required" });
});
