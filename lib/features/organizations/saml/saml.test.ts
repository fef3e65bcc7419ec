import { randomUUID } from "node:crypto";
import { inflateRawSync } from "node:zlib";
import { parse } from "node-html-parser";
import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { makeCertificate } from "@/lib/dev/certificate";
import { sign, writeMetadata, writeResponse } from "@/lib/dev/saml-provider/messages";
import { startSamlProvider } from "@/lib/dev/saml-provider/server";
import { finishBackgroundWork } from "@/lib/platform/background";
import { settings } from "@/lib/platform/config/settings";
import { db } from "@/lib/platform/db/client";
import { findAttempt } from "@/lib/sign-in/attempt-store";
import { signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { totpCode } from "@/lib/testing/factors";
import { listMails, nextCode, nextMail } from "@/lib/testing/mail";
import { useConfig, useInbox, useSettings } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { visitOf } from "@/tools/testing/forms";
import { createPasswordUser } from "@/tools/testing/passwords";
import { connectDirectory } from "@/tools/testing/scim";
import { open, prepare } from "@/tools/testing/sso";
import { findMembership } from "../find-membership";
import { checkSamlCertificates } from "../jobs";
import { verifyDomain } from "../sso/domains";
import { ourUrls } from "./our-metadata";

const inbox = useInbox();
const inDays = (days) => new Date(Date.now() + days * 86_400_000);
const [key, otherKey, endingKey] = await Promise.all([undefined, undefined, inDays(20)].map(makeCertificate));
const base64 = (xml) => Buffer.from(xml).toString("base64");
const runJob = () => checkSamlCertificates.run({ signal: new AbortController().signal });

beforeEach(async () => {
  useConfig({ features: { organizations: true } });
  await db().rateLimit.deleteMany();
});

/** An organization with a verified domain, and a SAML provider that it may name. */
async function prepareSaml() {
  const org = await prepare();
  const idp = await startSamlProvider({ appUrl: settings().AUTH_URL, key });
  onTestFinished(idp.stop);
  useSettings({ AUTH_PRIVATE_ORIGINS: [...settings().AUTH_PRIVATE_ORIGINS, idp.url].join(",") });
  await verifyDomain(org.organizationId, org.domain, { actor: "cli" });
  const { consumer } = ourUrls(org.id);

  const address = () => `${randomUUID()}@${org.domain}`;
  const colleague = (more = {}) => ({ nameId: randomUUID(), attributes: { email: [address()], ...more } });
  /** The form that the provider's page would post. */
  async function respond(browser, person = colleague()) {
    idp.people = [person];
    const page = parse(await (await fetch(browser.at.url)).text());
    expect(page.querySelector("form").getAttribute("action")).toBe(consumer);
    return { SAMLResponse: page.querySelector("input").getAttribute("value") };
  }
  /** A POST from another site has none of the browser's cookies. */
  const send = (form) => new TestBrowser().fetch(consumer, { method: "POST", body: new URLSearchParams(form) });
  const deliver = async (browser, form) => browser.get((await send(form)).headers.get("location"));
  async function begin(browser = new TestBrowser()) {
    await browser.post("/sign-in/sso/start", { email: `anyone@${org.domain}` });
    return browser;
  }
  async function signIn(person = colleague(), known?) {
    const browser = await begin(known);
    await deliver(browser, await respond(browser, person));
    if (browser.at.page === "/sign-in/welcome") await browser.submit({ name: "Mira Holt" });
    return browser;
  }
  async function tryAs(person = colleague()) {
    await org.post("try");
    await deliver(org.owner, await respond(org.owner, person));
    return (await db().connection.findUniqueOrThrow({ where: { id: org.id } })).trial;
  }
  const save = (metadata = idp.metadataUrl) => org.post("saml/save", { metadata });
  const xml = (keys = idp.keys) => writeMetadata(idp.entityId, `${idp.url}/sign-in`, keys);
  return { ...org, openId: org, idp, address, colleague, respond, send, deliver, begin, signIn, tryAs, save, xml };
}

async function connect() {
  const org = await prepareSaml();
  expect(await org.save()).toEqual({ notice: "sso_saved" });
  expect(await org.post("turn-on")).toEqual({ notice: "sso_turned_on" });
  return org;
}

describe("setting up SAML", () => {
  test("an owner copies our metadata, pastes theirs, tries it, maps attributes and turns it on", async () => {
    const { id, owner, ownerId, address, save, xml, tryAs, post, signIn, roleOf } = await prepareSaml();
    const ours = await (await new TestBrowser().fetch(ourUrls(id).entityId)).text();
    expect(ours).toContain(`Location="${ourUrls(id).consumer}"`);
    expect(await save(ours)).toMatchObject({ error: "saml_no_provider", field: "metadata" });
    expect(await save(`\uFEFF${xml().replaceAll("\n", "\r\n")}\r\n`)).toEqual({ notice: "sso_saved" });

    const email = address();
    const attributes = { work: [email], called: ["Mira"], teams: ["staff", "a&b"], "urn:x:department": ["Sales"] };
    const person = { nameId: "1", attributes };
    expect(await tryAs(person)).toMatchObject({
      ok: false,
      advice: ["samlNoEmail"],
      attributes: expect.arrayContaining([{ name: "teams", value: "staff, a&b" }]),
    });
    await post("saml/attributes", { emailAttribute: "work", nameAttribute: "called", groupsAttribute: "teams" });
    expect(await tryAs(person)).toMatchObject({ ok: true, advice: [], email, groups: ["staff", "a&b"] });
    expect([await owner.userId(), await db().account.count({ where: { provider: id } })]).toEqual([ownerId, 0]);

    await post("turn-on");
    await post("groups/map", { group: "staff", role: "admin" });
    const { user, claims } = await (await signIn(person)).session();
    expect(claims).toMatchObject({ [`urn:${id}:name`]: "Mira", [`urn:${id}:department`]: "Sales" });
    expect([user.email, await roleOf(user.id)]).toEqual([email, "admin"]);
    expect(await getAccessToken(user.id, id)).toMatchObject({ ok: false, error: "not_connected" });
    await signIn({ ...person, attributes: { work: [email] } });
    expect(await roleOf(user.id)).toBe("member");
  });

  test("Entra ID, Okta and Google need no mapping", async () => {
    const { id, idp, address, signIn, tryAs } = await connect();
    const soap = "http://schemas.xmlsoap.org/ws/2005/05/identity/claims";
    const email = address();
    const attributes = {
      "http://schemas.microsoft.com/identity/claims/objectidentifier": [randomUUID()],
      "http://schemas.microsoft.com/identity/claims/displayname": ["Mira Holt"],
      [`${soap}/name`]: ["mira@tenant.example"],
      [`${soap}/emailaddress`]: [email],
      "http://schemas.microsoft.com/ws/2008/06/identity/claims/groups": ["7c1"],
    };
    const { user, claims } = await (await signIn({ nameId: "mira@tenant.example", attributes })).session();
    expect(claims).toMatchObject({ [`urn:${id}:name`]: "Mira Holt", [`urn:${id}:groups`]: ["7c1"] });
    expect(await (await signIn({ nameId: "renamed@tenant.example", attributes })).userId()).toBe(user.id);
    const link = { "http://schemas.microsoft.com/claims/groups.link": ["https://graph.example"] };
    expect(await tryAs({ nameId: email, attributes: link })).toMatchObject({ advice: ["samlTooManyGroups"] });

    // Google sends only the NameID. It can sign the response instead of the assertion, and Okta signs both.
    for (const finish of [(xml) => sign(xml, key, "Response"), (xml) => sign(sign(xml, key), key, "Response")]) {
      idp.finish = finish;
      const nameId = address();
      expect((await (await signIn({ nameId, attributes: {} })).session()).user.email).toBe(nameId);
    }
  });

  test("a group whose name has a comma does not pass for another", async () => {
    const { post, colleague, signIn, roleOf } = await connect();
    await post("groups/map", { group: "leads", role: "admin" });
    const roleWith = async (...groups) => roleOf(await (await signIn(colleague({ groups }))).userId());
    expect(await roleWith("staff", "leads")).toBe("admin");
    for (const groups of [["staff,leads"], ["staff", "sales,leads"]]) expect(await roleWith(...groups)).toBe("member");
  });

  test("a transient NameID does not make a new account at each sign-in", async () => {
    const { colleague, signIn } = await connect();
    const person = { ...colleague(), format: "urn:oasis:names:tc:SAML:2.0:nameid-format:transient" };
    const userId = await (await signIn(person)).userId();
    expect(await (await signIn({ ...person, nameId: "another" })).userId()).toBe(userId);
  });

  test("bad metadata is refused at its field", async () => {
    const { idp, id, save, xml } = await prepareSaml();
    const unlisted = await startSamlProvider({ appUrl: settings().AUTH_URL, key });
    onTestFinished(unlisted.stop);
    for (const [metadata, error] of [
      ["okta", "saml_url_invalid"],
      [unlisted.metadataUrl, "sso_url_not_public"],
      [`${idp.url}/nothing`, "saml_no_answer"],
      [xml().slice(0, 200), "saml_not_xml"],
      [xml().replace("?>", '?><!DOCTYPE a [<!ENTITY b "c">]>'), "saml_doctype"],
      [`${xml()}<!--${"x".repeat(1024 * 1024)}-->`, "saml_too_large"],
      [xml().replace(`${idp.url}/sign-in`, "javascript:alert(1)"), "saml_no_sign_in_url"],
      [xml().replace('"signing"', '"encryption"'), "saml_no_certificate"],
      [xml([{ certificate: "AAAA" }]), "saml_no_certificate"],
      [xml([await makeCertificate(inDays(-1))]), "saml_no_certificate"],
    ]) {
      expect(await save(metadata), error).toMatchObject({ error, field: "metadata" });
    }
    expect(await db().connection.count({ where: { id } })).toBe(0);
  });

  test("no lesser member or old session can", async () => {
    const { slug, organizationId, owner, ownerId, xml } = await prepareSaml();
    const admin = await signInAs();
    await db().member.create({ data: { organizationId, userId: await admin.userId(), role: "admin" } });
    await db().session.updateMany({ where: { userId: ownerId }, data: { authenticatedAt: inDays(-0.01) } });
    const save = (browser) => browser.post(`/orgs/${slug}/sso/saml/save`, { metadata: xml() });
    expect([(await save(admin)).response.status, (await save(owner)).page]).toEqual([403, "/confirm"]);
    expect(await db().connection.count({ where: { organizationId } })).toBe(0);
  });

  test("a change from OpenID and back keeps the members", async () => {
    const { openId, post, save, signIn, roleOf } = await prepareSaml();
    await post("save", openId.client);
    await post("turn-on");
    const person = openId.colleague();
    const userId = await (await openId.signIn(person)).userId();
    for (const [change, comeBack] of [
      [save, () => signIn({ nameId: "1", attributes: { email: [person.email] } })],
      [() => post("save", openId.client), () => openId.start(person)],
    ]) {
      expect(await change()).toMatchObject({ error: "sso_issuer_in_use" });
      await post("turn-off");
      expect(await change()).toEqual({ notice: "sso_saved" });
      await post("turn-on");
      await db().rateLimit.deleteMany();
      const browser = await comeBack();
      await browser.submit({ code: await nextCode(inbox, person.email) });
      expect([await browser.userId(), await roleOf(userId)]).toEqual([userId, "member"]);
    }
  });
});

describe("a SAML response", () => {
  const assertionIn = (xml) => /<Assertion .*<\/Assertion>/s.exec(xml)[0];
  const forged = (xml) => assertionIn(xml).replaceAll("mallory", "victim").replace('ID="_', 'ID="_f');
  const signed = (xml) => sign(xml, key);
  const before = (pattern, text) => (xml) => signed(xml.replace(pattern, text));
  const after = (pattern, text) => (xml) => signed(xml).replace(pattern, text);
  const encrypted = `<EncryptedAssertion xmlns="urn:oasis:names:tc:SAML:2.0:assertion"><EncryptedData/></EncryptedAssertion>`;

  test("that is forged, altered or meant for another signs nobody in, and a trial says why", async () => {
    const { id, idp, domain, signIn, tryAs } = await connect();
    const person = { nameId: `mallory@${domain}`, attributes: {} };
    for (const [name, finish, advice] of [
      ["no signature", (xml) => xml, "samlKeys"],
      ["the message's own certificate", (xml) => sign(xml, otherKey), "samlKeys"],
      ["a changed NameID", after("mallory", "victim"), "samlKeys"],
      ["an unsigned assertion first", (xml) => signed(xml).replace("<Assertion ", `${forged(xml)}$&`), "samlKeys"],
      ["an unsigned assertion last", (xml) => signed(xml).replace("</Assertion>", `$&${forged(xml)}`), "samlKeys"],
      [
        "the signed assertion inside a forged one",
        (xml) => xml.replace(assertionIn(xml), forged(xml).replace("</Assertion>", `${assertionIn(signed(xml))}$&`)),
        "samlKeys",
      ],
      ["an encrypted assertion", (xml) => xml.replace(assertionIn(xml), encrypted), "samlEncrypted"],
      ["SHA-1", after("2001/04/xmldsig-more#rsa-sha256", "2000/09/xmldsig#rsa-sha1"), "samlSha1"],
      ["another issuer", before(/saml\.example/g, "other.example"), "samlKeys"],
      ["another audience", before("</Audience>", "0$&"), "samlUrls"],
      ["another recipient", before('Recipient="', "$&x"), "samlUrls"],
      ["another destination", before('Destination="', "$&x"), "samlUrls"],
      ["no confirmation", before(/<SubjectConfirmation .*<\/SubjectConfirmation>/s, ""), "samlOther"],
      ["no bearer", before("cm:bearer", "cm:holder-of-key"), "samlUrls"],
      ["another request's assertion", before('Data InResponseTo="', "$&x"), "samlOther"],
      ["an unsolicited assertion", before(/Data InResponseTo="[^"]*"/, "Data"), "samlOther"],
      ["an expired assertion", before(/NotOnOrAfter="\d{4}/g, 'NotOnOrAfter="2001'), "samlClock"],
      ["an early assertion", before(/NotBefore="\d{4}/, 'NotBefore="2999'), "samlClock"],
      ["a refusal", after("status:Success", "status:Responder"), "denied"],
    ]) {
      idp.finish = finish;
      const browser = await signIn(person);
      expect.soft([browser.at.query.error, await browser.session()], name).toEqual(["provider_error", null]);
      expect.soft(await tryAs(person), name).toMatchObject({ ok: false, advice: [advice] });
    }
    expect(await db().account.count({ where: { provider: id } })).toBe(0);
    idp.finish = signed;
    expect((await (await signIn(person)).session()).user.email).toBe(person.nameId);
  }, 30_000);

  test("is read only where it is signed, and a comment cuts nothing short", async () => {
    const { idp, domain, tryAs } = await connect();
    const nameId = `mallory@${domain}`;
    const outside = (xml) => `<samlp:Extensions>${forged(xml)}</samlp:Extensions>`;
    idp.finish = (xml) => signed(xml).replace("<samlp:Status>", `${outside(xml)}$&`);
    expect(await tryAs({ nameId, attributes: {} })).toMatchObject({ ok: true, email: nameId });

    idp.finish = after(".evil.example", "<!---->$&");
    const longer = `victim@${domain}.evil.example`;
    expect(await tryAs({ nameId: longer, attributes: {} })).toMatchObject({ ok: false, email: longer });
  });

  test("that is malformed, too large, has several roots or a document type is refused", async () => {
    const { id, begin, respond, send } = await connect();
    const xml = Buffer.from((await respond(await begin())).SAMLResponse, "base64").toString();
    for (const [sent, status] of [
      ["", 400],
      ["\0\u00ff<", 400],
      ["<a/>", 400],
      [xml.slice(0, 300), 400],
      [xml + xml, 400],
      [`<!DOCTYPE a [<!ENTITY b "c">]>${xml}`, 400],
      [`${xml}<!--${"x".repeat(1024 * 1024)}-->`, 413],
      ["x".repeat(2_000_000), 413],
      [xml.replace("<samlp:Status>", `${"<a/>".repeat(1_000)}$&`), 413],
      [xml.replace("<Subject>", `${"<a>".repeat(900)}${"</a>".repeat(900)}$&`), 303],
    ]) {
      expect.soft((await send({ SAMLResponse: base64(sent) })).status, sent.slice(0, 40)).toBe(status);
    }
    for (const path of ["events", "backchannel-logout"]) {
      const { response } = await new TestBrowser().post(`/api/auth/${path}/${id}`, { logout_token: "a.b.c" });
      expect.soft([400, 404], path).toContain(response.status);
    }
  });

  test("works once, also when it is sent several times at once", async () => {
    const { id, colleague, signIn, begin, respond, send, deliver } = await connect();
    const person = colleague();
    await signIn(person);
    const browser = await begin();
    const form = await respond(browser, person);
    const copies = await Promise.all([1, 2, 3, 4].map(() => browser.copy()));
    await Promise.all(copies.map((each) => deliver(each, form)));
    expect((await Promise.all(copies.map((each) => each.session()))).filter(Boolean)).toHaveLength(1);
    expect((await send(form)).headers.get("location")).toBe(ourUrls(id).consumer);
  });

  test("needs the one browser that has both begun the sign-in and brought it", async () => {
    const { id, begin, respond, send, deliver } = await connect();
    const planted = await respond(await begin());
    expect((await deliver(await begin(), planted)).query.error).toBe("expired");

    // Somebody else is lured to the provider with this browser's request.
    const lurer = await begin();
    const state = new URL((await send(await respond(lurer))).headers.get("location")).searchParams.get("state");
    expect((await lurer.get(`${ourUrls(id).consumer}?state=${state}`)).query.error).toBe("provider_error");
  });

  test("for one connection opens no other, even at the same provider", async () => {
    const [org, rival] = [await connect(), await connect()];
    const browser = await org.begin();
    await rival.deliver(browser, await org.respond(browser));
    expect([browser.at.query.error, await browser.session()]).toEqual(["expired", null]);
  });

  test("from the app's tile starts an ordinary sign-in, and follows only a RelayState on this site", async () => {
    const { id, idp, colleague, signIn, respond, deliver } = await connect();
    const [person, other] = [colleague(), colleague()];
    const userId = await (await signIn(person)).userId();
    const { entityId: audience, consumer } = ourUrls(id);
    const SAMLResponse = base64(signed(writeResponse(idp.entityId, { audience, consumer }, other)));
    for (const RelayState of ["/orgs", "https://evil.example/orgs", "//evil.example"]) {
      const browser = new TestBrowser();
      expect((await deliver(browser, { SAMLResponse, RelayState })).url.origin).toBe(idp.url);
      expect(await browser.session()).toBeNull();
      const { url, page } = await deliver(browser, { ...(await respond(browser, person)), RelayState });
      expect([url.origin, page === "/orgs"]).toEqual([settings().AUTH_URL, RelayState === "/orgs"]);
      await deliver(browser, { SAMLResponse });
      expect(await browser.userId()).toBe(userId);
    }
  });

  test("is held to the limits on a hostile customer", async () => {
    const { address, signIn } = await connect();
    const as = (email) => signIn({ nameId: email, attributes: {} });
    expect((await as("someone@elsewhere.example")).at.query.error).toBe("not_admitted");
    const { email } = await createPasswordUser({ email: address() });
    expect((await as(email)).at.page).toBe("/sign-in/code");
    const promoted = address();
    await db().user.update({ where: { id: await (await as(promoted)).userId() }, data: { roles: ["Admin"] } });
    expect((await as(promoted)).at.query.error).toBe("not_for_administrators");
  });

  test("confirms a session only if the person has just authenticated", async () => {
    const { id, idp, colleague, signIn, respond, deliver } = await connect();
    const person = colleague();
    const browser = await signIn(person);
    for (const [finish, error] of [
      [before(/AuthnInstant="\d{4}/, 'AuthnInstant="2001'), "not_fresh"],
      [signed, undefined],
    ]) {
      idp.finish = finish;
      const { query } = await browser.post("/confirm/start", { provider: id });
      expect(inflateRawSync(Buffer.from(query.SAMLRequest, "base64")).toString()).toContain('ForceAuthn="true"');
      expect((await deliver(browser, await respond(browser, person))).query.error).toBe(error);
    }
  });
});

describe("with a directory", () => {
  async function provision(attributes = {}) {
    const org = await connect();
    await org.post("groups/map", { group: "leads", role: "admin" });
    const scim = await connectDirectory(org);
    const person = org.colleague(attributes);
    return { ...org, scim, person, entry: await scim.addUser(person.attributes.email[0].toUpperCase()) };
  }

  test("a person arrives with their group's role, and no sign-in undoes a deactivation", async () => {
    const { scim, person, entry, signIn, roleOf, slug } = await provision({ groups: ["other"] });
    const group = await scim.addGroup("leads", [entry]);
    const userId = await (await signIn(person)).userId();
    expect(await roleOf(userId)).toBe("admin");
    await scim.setActive(entry, false);
    const browser = await signIn(person);
    expect(await open(browser, slug)).toBe("not_found");
    await scim.setActive(entry, true);
    expect([await open(browser, slug), await roleOf(userId)]).toEqual(["allowed", "admin"]);
    await scim.send("DELETE", `/Groups/${group}`);
    expect(await roleOf(userId)).toBe("member");
  });

  test("a deactivation ends the provider's claims, and the site's roles that they gave", async () => {
    const { id, scim, person, entry, signIn } = await provision({ groups: ["editors"] });
    const roles = [{ claim: `urn:${id}:groups`, value: "editors", role: "Editor" }];
    useConfig({ features: { organizations: true }, roles });
    const browser = await signIn(person);
    const isEditor = async () => (await browser.session()).user.roles.includes("Editor");
    expect(await isEditor()).toBe(true);
    await scim.setActive(entry, false);
    expect(await isEditor()).toBe(false);
    await signIn(person);
    expect(await isEditor()).toBe(false);
    await scim.setActive(entry, true);
    await signIn(person);
    expect(await isEditor()).toBe(true);
  });

  test("a group's role that requires a second factor opens nothing before the set-up", async () => {
    const { id, scim, person, entry, signIn } = await provision();
    const roles = [{ claim: `urn:${id}:groups`, value: "editors", role: "Editor" }];
    useConfig({ features: { organizations: true }, roles, secondFactor: { required: ["Editor"] } });
    await scim.addGroup("editors", [entry]);
    // The directory's claims come with the first sign-in, and so that one gives no session.
    expect(await (await signIn(person)).session()).toBeNull();
    const browser = await signIn(person);
    const { pause } = await findAttempt(await visitOf(browser), browser.at.query.attempt);
    await browser.submit({ code: totpCode(pause.secret) });
    expect((await browser.session()).user.roles).toContain("Editor");
  });
});

test("a SAML member must sign in again after a day, which also lifts a suspension", async () => {
  const { slug, organizationId, colleague, signIn } = await connect();
  const person = colleague();
  const browser = await signIn(person);
  const where = { userId: await browser.userId() };
  const age = (days) => db().account.updateMany({ where, data: { claimsReadAt: inDays(-days) } });
  await age(0.9);
  expect(await open(browser, slug)).toBe("allowed");
  await age(1.1);
  expect(await open(browser, slug)).toBe(`/orgs/${slug}/sign-in`);
  expect(await findMembership(where.userId, { id: organizationId })).toBeTruthy();
  await db().member.updateMany({ where, data: { lapsedAt: inDays(-8) } });
  expect(await findMembership(where.userId, { id: organizationId })).toBeFalsy();
  expect(await open(await signIn(person, browser), slug)).toBe("allowed");

  await db().member.updateMany({ where, data: { suspendedFor: "disabled", suspendedAt: inDays(-0.01) } });
  expect(await open(browser, slug)).toBe("not_found");
  expect(await open(await signIn(person), slug)).toBe("allowed");
});

describe("a SAML certificate", () => {
  beforeEach(async () => void (await db().samlConnection.deleteMany()));

  test("rolls over by the metadata URL: each night, and when a signature is unknown", async () => {
    const { id, idp, signIn, tryAs } = await connect();
    const stored = async () => (await db().samlConnection.findUnique({ where: { connectionId: id } })).certificates;
    idp.keys = [key, endingKey];
    await runJob();
    expect(await stored()).toHaveLength(2);
    idp.keys = [otherKey];
    expect(await (await signIn()).session()).not.toBeNull();
    idp.finish = (xml) => sign(xml, key);
    expect(await tryAs()).toMatchObject({ ok: false, advice: ["samlKeys"] });

    const known = await stored();
    Object.assign(idp, { entityId: "https://another.example", keys: [key] });
    await runJob();
    expect(await stored()).toEqual(known);
  });

  test("that was pasted is mailed about once, and is refused when it has expired", async () => {
    const { id, idp, ownerId, address, save, xml, tryAs } = await connect();
    const { email } = await db().user.update({ where: { id: ownerId }, data: { email: address() } });
    await save(xml([endingKey, key]));
    await runJob();
    await finishBackgroundWork();
    expect(await listMails(inbox, email)).toEqual([]);
    await save(xml([endingKey]));
    await runJob();
    await runJob();
    expect((await nextMail(inbox, email)).subject).toContain("Renew the SAML certificate");
    await finishBackgroundWork();
    expect(await listMails(inbox, email)).toHaveLength(1);

    const expired = await makeCertificate(inDays(-1));
    idp.keys = [expired];
    await db().samlConnection.update({ where: { connectionId: id }, data: { certificates: [expired.certificate] } });
    expect(await tryAs()).toMatchObject({ ok: false, cause: expect.stringContaining("has expired") });
  });
});
