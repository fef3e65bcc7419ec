// This runs in a copy of the last release, so `@/` means that commit's files and must not follow today's.
import assert from "node:assert/strict";
import * as z from "zod";
import { startInbox } from "@/dev/inbox";
import { GenericStandIn } from "@/dev/stand-ins/generic";
import { makePerson } from "@/dev/stand-ins/person";
import { reroute } from "@/dev/stand-ins/reroute";
import { makeKey } from "@/dev/testing/api-keys";
import { signedInBrowser, TestBrowser } from "@/dev/testing/browser-session";
import { giveAuthenticator } from "@/dev/testing/factors";
import { discover, REDIRECT_URI, tokensFor } from "@/dev/testing/oauth-client";
import { createPasswordUser, PASSWORD, tryPassword } from "@/dev/testing/passwords";
import { createClient } from "@/features/oauth-server/clients";
import { verifyDomain } from "@/features/organizations/sso/domains";
import { config } from "@/lanyard.config";
import { db, defineJob, enqueue, setClaim } from "@/lib";
import { finishBackgroundWork } from "@/lib/background/background";
import { reloadSettings, settings } from "@/lib/config/settings";
import { createServiceKey } from "@/lib/tokens/service-keys";
import { makeAcme } from "./acme.js";
import { releasedConfig } from "./settings";

const cli = { actor: "cli" };
const inbox = await startInbox();
const acme = await makeAcme(GenericStandIn).start();

reroute(acme);
Object.assign(config, releasedConfig);
Object.assign(process.env, acme.env(), { SMTP_URL: inbox.smtpUrl, MAIL_FROM: "lanyard@example.com" });
reloadSettings();

const cookiesOf = (browser) => browser.jar.getCookieString(settings().AUTH_URL);
const describe = async (browser) => ({ cookies: await cookiesOf(browser), session: await browser.session() });

async function send(browser, path, form) {
  const { query, url } = await browser.post(path, form);
  assert.ok(query.notice, `${path} led to ${url}`);
}

/** A person's tokens that the provider still accepts, for a later stand-in to accept too. */
function issuedTo(person) {
  const live = acme.grants.all().filter(({ value, grant }) => grant.sub === person.sub && acme.accepts(value));
  return { person, tokens: live.map(({ value, kind, grant: { sub, scopes } }) => ({ value, kind, sub, scopes })) };
}

/** Writes one of each thing, and gives what a test needs to use them. */
export async function fill() {
  // Mira comes through a provider, and owns an organization.
  const miraAtAcme = makePerson({ department: "Design", mood: "calm" });
  const mira = await signedInBrowser(acme, miraAtAcme);
  await send(mira, "/orgs/new/submit", { name: "Harbor", slug: "harbor" });
  const { id: organizationId } = await db().organization.findUniqueOrThrow({ where: { slug: "harbor" } });

  // Noor joins by its connection, and a group makes her an admin.
  const { clientId, clientSecret } = acme.options;
  await verifyDomain(organizationId, "harbor.example", cli);
  await send(mira, "/orgs/harbor/sso/save", { issuer: acme.urls.issuer, clientId, clientSecret });
  await send(mira, "/orgs/harbor/sso/turn-on");
  await send(mira, "/orgs/harbor/sso/groups/map", { group: "leads", role: "admin" });
  const noorAtWork = makePerson({ email: "noor@harbor.example", groups: ["leads"] });
  const noor = new TestBrowser();
  await noor.approve(acme, noorAtWork, await noor.post("/sign-in/sso/start", { email: noorAtWork.email }));
  await noor.submit({ name: "Noor Haddad" });

  // Omar has a password and an authenticator app, and is invited.
  const { id: omarId, email } = await createPasswordUser({ email: "omar@example.com", emailVerified: new Date() });
  const omar = await tryPassword(email);
  const { base32: authenticatorKey } = await giveAuthenticator(omarId);
  await send(mira, "/orgs/harbor/members/invite", { email, role: "admin" });

  const sharedAccount = makePerson();
  await mira.approve(acme, sharedAccount, await mira.post("/orgs/harbor/grants/connect", { provider: "acme" }));

  const keys = {
    personal: await makeKey(mira, { "scope.notes:read": "on" }),
    organization: await makeKey(noor, { "scope.notes:read": "on" }, "/orgs/harbor/api-keys"),
    service: await createServiceKey("reports", ["acme"]),
  };

  const client = await createClient({ name: "Desk", redirectUris: [REDIRECT_URI], confidential: true }, cli);
  const { access_token, refresh_token } = await tokensFor(mira, await discover(client.clientId, client.clientSecret));

  config.events = { claimsChanged: () => assert.fail("The billing service is down.") };
  await setClaim(omarId, "plan", "team");
  await enqueue(defineJob({ name: "send-report", payload: z.object({ month: z.string() }), run() {} }), {
    month: "May",
  });

  return {
    writtenAt: new Date(),
    organizationId,
    mira: { ...(await describe(mira)), atAcme: issuedTo(miraAtAcme) },
    noor: { ...(await describe(noor)), atAcme: issuedTo(noorAtWork) },
    omar: { ...(await describe(omar)), password: PASSWORD, authenticatorKey },
    sharedAccount: issuedTo(sharedAccount),
    keys,
    app: { clientId: client.clientId, clientSecret: client.clientSecret, access_token, refresh_token },
  };
}

/** Prints a script's result as JSON, and ends the process. */
export async function report(result) {
  await finishBackgroundWork();
  await inbox.stop();
  process.stdout.write(`${JSON.stringify(result, null, 2)}\n`, () => process.exit());
}
