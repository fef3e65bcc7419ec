import { once } from "node:events";
import { createServer } from "node:http";
import { inflateRawSync } from "node:zlib";
import { DOMParser } from "@xmldom/xmldom";
import { makeCertificate } from "../certificate";
import { html } from "../local-provider/html";
import { page } from "../local-provider/pages";
import { firstPeople } from "../local-provider/people";
import { listen, loopback } from "../ports";
import { type AuthnRequest, type Key, type Subject, sign, writeMetadata, writeResponse } from "./messages";

const madeUpPeople = firstPeople.map(({ sub = "", name = "", email = "", department = "", groups = [] }) => ({
  nameId: sub,
  attributes: { displayName: [name], email: [email], department: [department], groups },
}));

/** A SAML provider with made-up people. Its key is new at each start, so an app should know it by its metadata URL. */
export async function startSamlProvider({ appUrl, port, key }: { appUrl: string; port?: number; key?: Key }) {
  const server = createServer((request, response) => {
    try {
      const { type, body } = answer(new URL(request.url ?? "/", url));
      response.writeHead(200, { "content-type": `${type}; charset=utf-8` }).end(body);
    } catch (cause) {
      response.writeHead(400, { "content-type": "text/plain" }).end(String(cause));
    }
  });
  const first = key ?? (await makeCertificate());
  const url = `http://${loopback}:${await listen(server, port)}`;

  const provider = {
    url,
    metadataUrl: `${url}/metadata`,
    // Not its URL, so that it is the same provider on another port.
    entityId: "https://saml.example/",
    /** It publishes all, and signs with the first. */
    keys: [first] as [Key, ...Key[]],
    people: madeUpPeople as Subject[],
    /** Makes the response that is sent out of the unsigned one. */
    finish: (xml: string): string => sign(xml, provider.keys[0]),
    async stop() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };

  function answer({ pathname, searchParams }: URL) {
    if (pathname === "/metadata") {
      return { type: "application/xml", body: writeMetadata(provider.entityId, `${url}/sign-in`, provider.keys) };
    }
    const request = readRequest(searchParams.get("SAMLRequest"));
    if (!request.consumer.startsWith(`${appUrl}/`)) throw new Error(`This provider serves only ${appUrl}.`);
    const forms = provider.people.map((person) => {
      const response = provider.finish(writeResponse(provider.entityId, request, person));
      return html`<li><form method="post" action="${request.consumer}">
        <input type="hidden" name="SAMLResponse" value="${Buffer.from(response).toString("base64")}">
        <button class="person">Continue as ${person.attributes.displayName?.[0] ?? person.nameId}</button>
      </form></li>`;
    });
    const content = html`<p>Pick a made-up person. Nothing here leaves your machine.</p><ul>${forms}</ul>`;
    return { type: "text/html", body: page({ name: "SAML", appUrl }, "Sign in with SAML", content) };
  }
  return provider;
}

/** SAML Bindings §3.4.4.1. */
function readRequest(encoded: string | null): AuthnRequest {
  if (!encoded) throw new Error("Paste this provider's /metadata URL on an organization's single sign-on page.");
  const xml = inflateRawSync(Buffer.from(encoded, "base64")).toString();
  const request = new DOMParser().parseFromString(xml, "text/xml").documentElement;
  return {
    id: request.getAttribute("ID") ?? "",
    audience: request.getElementsByTagNameNS("*", "Issuer")[0]?.textContent ?? "",
    consumer: request.getAttribute("AssertionConsumerServiceURL") ?? "",
  };
}
