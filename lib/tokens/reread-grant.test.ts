import pino from "pino";
import { expect, onTestFinished, test, vi } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { log } from "@/lib/platform/log/log";
import { claimsOfUser } from "@/lib/sessions/claims/of-user";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useStandIn } from "@/lib/testing/world";
import { signInForGrant } from "@/tools/testing/grants";

const ROLES = "urn:acme:roles";
const withRoles = (roles, person = makePerson()) => ({ ...person, accessToken: { realm_access: { roles } } });
const longAgo = new Date(Date.now() - 8 * 86_400_000);

async function signIn() {
  useConfig({ roles: [{ claim: ROLES, value: "editor", role: "Editor" }] });
  const acme = await useStandIn(
    "acme",
    { jwtAccessTokens: true },
    { CLAIMS: "roles=$access_token.realm_access.roles" },
  );
  return { acme, ...(await signInForGrant(acme, withRoles(["editor"]))) };
}

async function refresh({ expire, workingToken }) {
  await expire();
  await workingToken();
  await finishBackgroundWork();
}

const freshClaims = ({ userId }) => claimsOfUser(userId, { claims: [] });

test("a refresh changes and removes the access token's claims, with or without an ID token", async () => {
  const grant = await signIn();
  const { acme, browser, person } = grant;
  expect((await browser.session()).user.roles).toContain("Editor");

  acme.remember(withRoles(["reader"], person));
  acme.next("refresh", { patch: { id_token: undefined } });
  await refresh(grant);
  expect((await browser.session()).claims).toMatchObject({ [ROLES]: ["reader"], "urn:acme:name": person.name });

  acme.remember(withRoles(undefined, person));
  await refresh(grant);
  expect((await browser.session()).claims).not.toHaveProperty([ROLES]);
});

test("only a verified access token confirms its claims, and an ID token neither removes nor confirms them", async () => {
  const grant = await signIn();
  const { acme, accountId, person } = grant;
  await db().accountClaim.updateMany({ where: { accountId, name: ROLES }, data: { readAt: longAgo } });

  acme.accessToken = { fault: "wrong-key" };
  await refresh(grant);
  const body = JSON.stringify({ provider: "acme", idToken: await acme.mintIdToken(person) });
  const { accessToken } = await (await new TestBrowser().fetch("/api/v1/token", { method: "POST", body })).json();
  expect(Buffer.from(accessToken.split(".")[1], "base64url").toString()).not.toMatch(/editor/i);
  expect(await freshClaims(grant)).not.toHaveProperty([ROLES]);
  expect((await grant.browser.session()).claims[ROLES]).toEqual(["editor"]);

  acme.accessToken = {};
  await refresh(grant);
  expect((await freshClaims(grant))[ROLES]).toEqual(["editor"]);
});

test("an access token that is forged, expired or somebody else's gives no claim", async () => {
  const { acme, person } = await signIn();
  const faults = ["alg-none", "wrong-key", "wrong-issuer", "expired"].map((fault) => ({ fault }));
  for (const changes of [...faults, { claims: { sub: "another" } }, { secret: acme.options.clientSecret }]) {
    acme.accessToken = changes;
    expect((await (await signedInBrowser(acme, person)).session()).claims).not.toHaveProperty([ROLES]);
  }
});

test("the token response gives claims but no token, and a refresh that omits one keeps it", async () => {
  const CLAIMS = "site=$response.instance_url,who=$response.authed_user,copy=$response.copy";
  const acme = await useStandIn("acme", { kind: "oauth2" }, { CLAIMS });
  const extra = { instance_url: "https://a.example", authed_user: { id: "U1", access_token: "xoxp-1" } };
  acme.next("token", { patch: (body) => ({ ...body, ...extra, copy: `Bearer ${body.refresh_token}` }) });
  const grant = await signInForGrant(acme);
  acme.next("refresh", { patch: { instance_url: "https://b.example" } });
  await refresh(grant);

  const { claims } = await grant.browser.session();
  expect([claims["urn:acme:site"], claims["urn:acme:who"]]).toEqual(["https://b.example", { id: "U1" }]);
  expect(claims).not.toHaveProperty(["urn:acme:copy"]);
});

test("a configured claim that never arrives is logged once", async () => {
  const lines = [];
  const { level } = log;
  log.level = "warn";
  const stream = vi.spyOn(log[pino.symbols.streamSym], "write").mockImplementation((line) => lines.push(line));
  onTestFinished(() => {
    log.level = level;
    stream.mockRestore();
  });

  const acme = await useStandIn("quiet", {}, { CLAIMS: "roles=realm_access.roles,desk" });
  for (const person of [{ desk: 7 }, {}]) await signedInBrowser(acme, makePerson(person));
  const warnings = lines.filter((line) => line.includes("AUTH_QUIET_CLAIMS"));
  expect(warnings).toEqual([expect.stringContaining("roles=$access_token.realm_access.roles")]);
});
