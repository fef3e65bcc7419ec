import { randomUUID } from "node:crypto";
import { expect, onTestFinished } from "vitest";
import { StandIn } from "@/lib/dev/stand-ins/engine";
import { makePerson, startStandIn } from "@/lib/dev/stand-ins/generic";
import type { Options } from "@/lib/dev/stand-ins/options";
import type { Person } from "@/lib/dev/stand-ins/person";
import { checkMember } from "@/lib/features/organizations/check-member";
import type { Permission } from "@/lib/features/organizations/options";
import { connectionIdOf } from "@/lib/features/organizations/sso/connection";
import { verifyDomain } from "@/lib/features/organizations/sso/domains";
import { settings } from "@/lib/platform/config/settings";
import { db } from "@/lib/platform/db/client";
import { loadSession } from "@/lib/sessions/read";
import { signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { nextCode } from "@/lib/testing/mail";
import { ofThisWorker } from "@/lib/testing/workers";
import { useSettings } from "@/lib/testing/world";
import { visitOf } from "./forms";
import { createPasswordUser } from "./passwords";

/** An organization, its signed-in owner, and a provider that it may name. */
export async function prepare(options?: Partial<Options> | StandIn) {
  const idp = await (options instanceof StandIn ? options.start() : startStandIn(options));
  onTestFinished(() => idp.stop());
  useSettings({ AUTH_PRIVATE_ORIGINS: [...settings().AUTH_PRIVATE_ORIGINS, idp.url].join(",") });
  const owner = await signInAs();
  const ownerId = await owner.userId();
  await db().password.create({ data: { userId: ownerId, hash: "unused" } });
  const slug = randomUUID();
  const members = { create: { userId: ownerId, role: "owner" } };
  const { id: organizationId } = await db().organization.create({ data: { slug, name: "Acme", members } });
  const domain = `${slug}.example`;
  const client = { issuer: idp.urls.issuer, clientId: idp.options.clientId, clientSecret: idp.options.clientSecret };
  const post = async (path: string, form = {}, browser = owner) =>
    (await browser.post(`/orgs/${slug}/sso/${path}`, form)).query;
  const colleague = (changes = {}) => makePerson({ email: `${randomUUID()}@${domain}`, ...changes });

  async function start(person: Person, browser = new TestBrowser()) {
    await browser.approve(idp, person, await browser.post("/sign-in/sso/start", { email: `anyone@${domain}` }));
    return browser;
  }
  async function signIn(person = colleague()) {
    const browser = await start(person);
    if (browser.at.page === "/sign-in/welcome") await browser.submit({ name: "Mira Holt" });
    return browser;
  }
  /** A user with a password, who has proved the link with a mailed code. */
  async function link() {
    const person = colleague();
    const user = await createPasswordUser({ email: person.email });
    const browser = await start(person);
    await browser.submit({ code: await nextCode(ofThisWorker().inbox, String(person.email)) });
    return { person, user, browser };
  }
  const roleOf = async (userId: string) => (await db().member.findFirst({ where: { organizationId, userId } }))?.role;
  const id = await connectionIdOf(organizationId);
  return {
    idp,
    owner,
    ownerId,
    slug,
    organizationId,
    domain,
    client,
    id,
    post,
    colleague,
    start,
    signIn,
    link,
    roleOf,
  };
}

export async function connect(options?: Partial<Options>) {
  const org = await prepare(options);
  await verifyDomain(org.organizationId, org.domain, { actor: "cli" });
  expect(await org.post("save", org.client)).toEqual({ notice: "sso_saved" });
  expect(await org.post("turn-on")).toEqual({ notice: "sso_turned_on" });
  return org;
}

/** "allowed", or the page to which the guard sends this browser. */
export async function open(browser: TestBrowser, slug: string, permission?: Permission) {
  const signedIn = await loadSession(await visitOf(browser));
  if (!signedIn) return "signed_out";
  const access = await checkMember(signedIn, slug, permission, { page: "/", ip: null });
  return access.kind === "elsewhere" ? access.url.replace(/\?.*/, "") : access.kind;
}
