import { randomUUID } from "node:crypto";
import { describe, expect, test } from "vitest";
import { makeCertificate } from "@/lib/dev/certificate";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useSettings } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { entraError, PERSONAL_TENANT, WORK_TENANT } from "@/tools/stand-ins/microsoft";
import { expireTokens, useBuiltIn } from "@/tools/testing/built-in";

useInbox();

const OTHER_TENANT = "7a1d0c55-92be-4f38-8e06-b4c3d2e1f0a9";
const login = "https://login.microsoftonline.com";

const signIn = (entra, person) => new TestBrowser().signIn(entra, person);
const userOf = async (entra, person) => (await signedInBrowser(entra, person)).userId();

test.each([
  ["common", [WORK_TENANT, PERSONAL_TENANT], []],
  ["organizations", [WORK_TENANT, OTHER_TENANT], [PERSONAL_TENANT]],
  ["consumers", [PERSONAL_TENANT], [WORK_TENANT]],
  [WORK_TENANT, [WORK_TENANT], [OTHER_TENANT, PERSONAL_TENANT]],
])("the tenant %s takes its own tokens, and no other that Microsoft signed", async (tenant, admitted, refused) => {
  const entra = await useBuiltIn("microsoft", { tenant });
  for (const tid of admitted) await signedInBrowser(entra, makePerson({ tid }));
  for (const tid of refused) {
    entra.idToken = { claims: { tid, iss: `${login}/${tid}/v2.0` } };
    expect((await signIn(entra, makePerson())).query.error).toBe("provider_error");
  }
});

test.each([
  { iss: `${login}/${OTHER_TENANT}/v2.0` },
  { iss: `${login}/{tenantid}/v2.0`, tid: "{tenantid}" },
  { tid: undefined },
])("a token whose issuer is not the template filled with its own tenant is refused: %j", async (claims) => {
  const entra = await useBuiltIn("microsoft");
  entra.idToken = { claims };
  expect((await signIn(entra)).query.error).toBe("provider_error");
});

test("an identity is its tid and oid, whatever its sub and the TENANT setting", async () => {
  const entra = await useBuiltIn("microsoft", { callbackIss: `${login}/${WORK_TENANT}/v2.0` });
  const oid = randomUUID();
  const userId = await userOf(entra, makePerson({ oid }));
  expect(await userOf(entra, makePerson({ oid, tid: OTHER_TENANT }))).not.toBe(userId);
  useSettings({ AUTH_MICROSOFT_TENANT: WORK_TENANT });
  expect(await userOf(entra, makePerson({ oid }))).toBe(userId);
});

test.each([
  { options: { edov: "string" }, vouched: true },
  { options: { edov: "string" }, person: { email_verified: false }, vouched: false },
  { options: { edov: "absent" }, person: { idToken: { email_verified: true } }, vouched: false },
  { options: { edov: "absent" }, settings: { TRUST_EMAIL: "true" }, vouched: false },
  { options: { edov: "absent", tenant: WORK_TENANT }, vouched: false },
  { options: { edov: "absent", tenant: WORK_TENANT }, settings: { TRUST_EMAIL: "true" }, vouched: true },
  { person: { userinfo: { email: "another@example.com" } }, vouched: false },
])(
  "an address is proven only by xms_edov or a single trusted tenant: %j",
  async ({ options, settings, person, vouched }) => {
    const { page } = await signIn(await useBuiltIn("microsoft", options, settings), makePerson(person));
    expect(page).toBe(vouched ? "/" : "/sign-in/code");
  },
);

test("a tenant that writes a user's address into email does not become that user", async () => {
  const entra = await useBuiltIn("microsoft", {}, { AUTO_LINK: "example.com" });
  const owner = makePerson();
  const userId = await userOf(entra, owner);
  const browser = new TestBrowser();
  await browser.signIn(entra, makePerson({ tid: OTHER_TENANT, email: owner.email, email_verified: false }));
  expect(await browser.session()).toBeNull();
  expect(await db().account.count({ where: { userId } })).toBe(1);
});

test("allowed tenants join while registration is closed, and others are refused", async () => {
  useConfig({ openRegistration: false });
  const entra = await useBuiltIn(
    "microsoft",
    { tenant: "organizations" },
    { ALLOWED_TENANTS: WORK_TENANT.toUpperCase() },
  );
  await signedInBrowser(entra);
  expect((await signIn(entra, makePerson({ tid: OTHER_TENANT }))).query.error).toBe("not_admitted");

  useSettings({ AUTH_MICROSOFT_ALLOWED_TENANTS: "" });
  expect((await signIn(entra, makePerson())).query.error).toBe("registration_closed");
});

test("a certificate signs for the sign-in and the refresh", async () => {
  const { certificate, privateKey } = await makeCertificate();
  const entra = await useBuiltIn("microsoft", { certificate, tenant: WORK_TENANT }, { SECRET: privateKey });
  const userId = await userOf(entra);
  await expireTokens(entra, userId);
  expect(await getAccessToken(userId, "microsoft", { scopes: ["user.read"] })).toMatchObject({ ok: true });
});

test("a throttled refresh leaves the grant alive", async () => {
  const entra = await useBuiltIn("microsoft");
  const userId = await userOf(entra);
  entra.next("refresh", entraError("invalid_grant", 50196));
  await expireTokens(entra, userId);
  expect(await getAccessToken(userId, "microsoft")).toMatchObject({ error: "provider_unavailable" });
  await expireTokens(entra, userId);
  expect(await getAccessToken(userId, "microsoft")).toMatchObject({ ok: true });
});

test("when an authoritative tenant ends a grant, its user's sessions end", async () => {
  const entra = await useBuiltIn("microsoft", { tenant: WORK_TENANT }, { AUTHORITATIVE: "true" });
  const browser = await signedInBrowser(entra);
  const userId = await browser.userId();
  entra.revoke();
  await expireTokens(entra, userId);
  await getAccessToken(userId, "microsoft");
  expect(await browser.session()).toBeNull();
});

describe("groups", () => {
  const many = Array.from({ length: 400 }, () => randomUUID());
  const mapLastGroup = () =>
    useConfig({ roles: [{ claim: "urn:microsoft:groups", value: many[399], role: "Editor" }] });

  test("above 200 they come from Graph, and the role goes when the group does", async () => {
    mapLastGroup();
    const entra = await useBuiltIn("microsoft");
    const person = makePerson({ groups: many });
    const browser = await signedInBrowser(entra, person);
    const { user, claims } = await browser.session();
    expect(claims["urn:microsoft:groups"]).toEqual(many);
    expect(claims).not.toHaveProperty("urn:microsoft:groups_omitted");
    expect(user.roles).toContain("Editor");

    entra.remember({ ...person, groups: many.slice(0, 399) });
    await expireTokens(entra, user.id);
    await getAccessToken(user.id, "microsoft");
    await finishBackgroundWork();
    expect((await browser.session()).claims["urn:microsoft:groups"]).toHaveLength(399);
    expect((await browser.session()).user.roles).not.toContain("Editor");
  });

  test.each([{ groups: many }, { idToken: { hasgroups: true } }])(
    "a list that was left out is told from an empty one, and grants nothing: %#",
    async (overage) => {
      mapLastGroup();
      const entra = await useBuiltIn("microsoft");
      const person = makePerson();
      await signedInBrowser(entra, { ...person, groups: [many[399]] });
      entra.next("groups", { status: 403 });
      const { user, claims } = await (await signedInBrowser(entra, { ...person, ...overage })).session();
      expect(claims["urn:microsoft:groups_omitted"]).toBe(true);
      expect(claims).not.toHaveProperty("urn:microsoft:groups");
      expect(user.roles).not.toContain("Editor");

      const later = await (await signedInBrowser(entra, person)).session();
      expect(later.claims).not.toHaveProperty("urn:microsoft:groups_omitted");
    },
  );
});

describe("an imported account", () => {
  async function imported(providerAccountId) {
    const account = { type: "oidc", provider: "microsoft", providerAccountId, issuer: login };
    return (await db().user.create({ data: { accounts: { create: account } } })).id;
  }

  test("is taken up by its Graph id only from a tenant that the owner names, and only once", async () => {
    const entra = await useBuiltIn("microsoft", {}, { IMPORTED_TENANTS: WORK_TENANT });
    const oid = randomUUID();
    const userId = await imported(`graph:${oid}`);
    expect(await userOf(entra, makePerson({ oid, tid: OTHER_TENANT }))).not.toBe(userId);
    expect(await userOf(entra, makePerson({ oid }))).toBe(userId);

    useSettings({ AUTH_MICROSOFT_IMPORTED_TENANTS: "any" });
    expect(await userOf(entra, makePerson({ oid, tid: randomUUID() }))).not.toBe(userId);
  });

  test("gets no second user while the owner has named no tenant", async () => {
    const entra = await useBuiltIn("microsoft");
    const person = makePerson({ oid: randomUUID() });
    const userId = await imported(`graph:${person.oid}`);
    const browser = new TestBrowser();
    await browser.approve(entra, person, await browser.post("/sign-in/start", { provider: "microsoft" }));
    expect(browser.at.query.error).toBe("import_undecided");
    useSettings({ AUTH_MICROSOFT_IMPORTED_TENANTS: WORK_TENANT });
    expect(await userOf(entra, person)).toBe(userId);
  });

  test("of a personal user goes by what Graph says, which no tenant can copy", async () => {
    const entra = await useBuiltIn("microsoft", {}, { IMPORTED_TENANTS: "any" });
    const id = "66f33332eca7ea81";
    const userId = await imported(`graph:${id}`);
    const lookAlike = { oid: "00000000-0000-0000-66f3-3332eca7ea81", idToken: { graph_id: id } };
    expect(await userOf(entra, makePerson(lookAlike))).not.toBe(userId);

    entra.next("me", { patch: { id: id.toUpperCase() } });
    expect(await userOf(entra, makePerson({ tid: PERSONAL_TENANT }))).toBe(userId);
  });

  test("from Auth.js goes by its sub", async () => {
    const entra = await useBuiltIn("microsoft");
    const userId = await imported(`sub:${entra.person.sub}`);
    expect(await userOf(entra)).toBe(userId);
  });
});
