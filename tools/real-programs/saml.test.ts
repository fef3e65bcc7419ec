import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { chromium } from "@playwright/test";
import { expect, onTestFinished, test } from "vitest";
import { makeCertificate } from "@/lib/dev/certificate";
import { listen } from "@/lib/dev/ports";
import { ourUrls } from "@/lib/features/organizations/saml/our-metadata";
import { verifyDomain } from "@/lib/features/organizations/sso/domains";
import { settings } from "@/lib/platform/config/settings";
import findBrowser from "@/lib/testing/browser";
import { dispatch } from "@/lib/testing/routes";
import { useConfig, useSettings } from "@/lib/testing/world";
import { prepare } from "@/tools/testing/sso";
import { person, startLemonLdap } from "./lemonldap";

/** Lanyard's routes on `localhost`, which to a browser is another site than 127.0.0.1. Its pages are blank. */
async function serveRoutes() {
  const posts = [];
  const server = createServer(async (incoming, outgoing) => {
    const { method, headers, url } = incoming;
    const body = method === "POST" ? await buffer(incoming) : undefined;
    if (body) posts.push({ site: headers["sec-fetch-site"], cookie: headers.cookie });
    const request = new Request(settings().AUTH_URL + url, { method, headers, body });
    const response = (await dispatch(request)) ?? new Response("A page");
    outgoing.writeHead(response.status, [...response.headers].flat()).end(await response.text());
  });
  useSettings({ AUTH_URL: `http://localhost:${await listen(server)}` });
  onTestFinished(() => void server.close());
  return posts;
}

async function startProvider(ourMetadata) {
  const { privateKey, certificate } = await makeCertificate();
  const unused = settings().AUTH_URL;
  const saml = {
    issuerDBSAMLActivation: 1,
    sameSite: "Lax",
    samlServicePrivateKeySig: privateKey,
    samlServicePublicKeySig: certificate,
    samlSPMetaDataXML: { lanyard: { samlSPMetaDataXML: ourMetadata } },
    samlSPMetaDataExportedAttributes: { lanyard: { mail: "1;mail", cn: "1;cn", uid: "1;uid" } },
    samlSPMetaDataOptions: {
      lanyard: {
        samlSPMetaDataOptionsCheckSSOMessageSignature: 0,
        samlSPMetaDataOptionsSignSSOMessage: -1,
        samlSPMetaDataOptionsEnableIDPInitiatedURL: 1,
      },
    },
  };
  const lemon = await startLemonLdap({ redirect: unused, signedOut: unused }, {}, saml);
  onTestFinished(lemon.stop);
  useSettings({ AUTH_PRIVATE_ORIGINS: lemon.issuer });
  return lemon.issuer;
}

test("a browser signs in through the real LemonLDAP::NG by SAML, across two sites and from its tile", async () => {
  useConfig({ features: { organizations: true }, welcome: { skipWhenComplete: true } });
  const posts = await serveRoutes();
  const { id, organizationId, post, roleOf } = await prepare();
  const portal = await startProvider(await (await fetch(ourUrls(id).entityId)).text());
  // The domain of its demonstration accounts.
  await verifyDomain(organizationId, "badwolf.org", { actor: "cli" });
  expect(await post("saml/save", { metadata: `${portal}/saml/metadata` })).toEqual({ notice: "sso_saved" });
  await post("turn-on");

  await findBrowser();
  const browser = await chromium.launch({ executablePath: process.env.TEST_BROWSER });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(10_000);
  // The portal runs without its scripts, so its forms are sent from here.
  await page.route("**/static/**", (route) => route.abort());
  async function send(field) {
    const input = page.locator(`[name=${field}]`).first();
    await Promise.all([page.waitForEvent("load"), input.evaluate(({ form }) => form.submit())]);
  }
  async function expectSignedIn() {
    const { user, claims } = await (await page.goto(`${settings().AUTH_URL}/api/auth/session`)).json();
    expect(claims).toMatchObject({ [`urn:${id}:name`]: "Doctor Who", [`urn:${id}:uid`]: "dwho" });
    expect([user.email, await roleOf(user.id)]).toEqual(["dwho@badwolf.org", "member"]);
  }

  await page.goto(`${settings().AUTH_URL}/api/auth/initiate/${id}?target_link_uri=/orgs`);
  await page.locator("[name=user]").fill(person.user);
  await page.locator("[name=password]").fill(person.password);
  await send("password");
  await send("SAMLResponse");
  expect(page.url()).toBe(`${settings().AUTH_URL}/orgs`);
  await expectSignedIn();
  expect(posts).toEqual([{ site: "cross-site", cookie: undefined }]);

  await page.context().clearCookies({ domain: "localhost" });
  await page.goto(`${portal}/saml/singleSignOn?IDPInitiated=1&spConfKey=lanyard`);
  await send("SAMLResponse");
  expect(new URL(page.url()).origin).toBe(portal);
  await send("SAMLResponse");
  await expectSignedIn();
}, 60_000);
