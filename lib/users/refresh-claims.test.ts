import { beforeEach, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { useSettings, useStandIn } from "@/lib/testing/world";
import { signInForGrant } from "@/tools/testing/grants";

let acme;
let grant;

beforeEach(async () => {
  acme = await useStandIn("acme", {}, { CLAIMS: "department,badge" });
  grant = await signInForGrant(acme, makePerson({ userinfo: { department: "Sales" }, idToken: { badge: 7 } }));
});

const refresh = async ({ accountId } = grant) => (await grant.browser.post("/profile/claims", { accountId })).query;
const claims = async () => (await grant.browser.session()).claims;

test("the next page has the new claims from userinfo and from the ID token", async () => {
  acme.remember({ ...grant.person, userinfo: { department: "Legal" }, idToken: { badge: 8 } });
  expect(await refresh()).toMatchObject({ notice: "claims_refreshed" });
  expect(await claims()).toMatchObject({ "urn:acme:department": "Legal", "urn:acme:badge": 8 });
});

test.each(["refresh", "userinfo"])("an outage at %s says so, and removes nothing", async (endpoint) => {
  acme.next(endpoint, { status: 503 });
  expect(await refresh()).toMatchObject({ error: "claims_unavailable", provider: "acme" });
  expect(await claims()).toMatchObject({ "urn:acme:department": "Sales" });
});

test("a dead grant says so", async () => {
  acme.revoke(grant.person);
  expect(await refresh()).toMatchObject({ error: "claims_ended" });
});

test("with nothing to read, it claims no success", async () => {
  useSettings({ AUTH_ACME_USERINFO: "false" });
  await grant.change({ refresh_token: null });
  expect(await refresh()).toMatchObject({ error: "claims_need_sign_in" });
});

test("another user's account is not touched", async () => {
  expect(await refresh(await signInForGrant(acme))).toMatchObject({ error: "claims_no_account" });
  expect(acme.requests("refresh")).toEqual([]);
});

test("of many tries at once, ten get through", async () => {
  useSettings({ AUTH_RATE_LIMIT: "on" });
  const answers = await Promise.all(Array.from({ length: 13 }, () => refresh()));
  expect(answers.filter(({ error }) => error === "too_many_tries")).toHaveLength(3);
});
