// One request to a provider, and the check of its response (SAML Profiles §4.1.4).

import type { SamlConnection } from "#prisma-client";
import { ProviderError } from "@/lib/providers/oauth/ask";
import type { AuthorizationRequest } from "@/lib/providers/oauth/authorization";
import { samlLibraries } from "./libraries";
import { unexpired } from "./metadata";
import { ourUrls } from "./our-metadata";
import { namespaces, parseXml, select, textIn } from "./xml";

const CLOCK_SKEW_MS = 60_000;
const BEARER = "urn:oasis:names:tc:SAML:2.0:cm:bearer";
const SUCCESS = "urn:oasis:names:tc:SAML:2.0:status:Success";

/** The library, for one request. `receiveResponse` sees to it that a request is answered only once. */
async function libraryFor(saml: SamlConnection, requestId: string, forceAuthn = false) {
  const { SAML, ValidateInResponseTo } = await samlLibraries();
  const { entityId, consumer } = ourUrls(saml.connectionId);
  const find = async (id: string | null) => (id === requestId ? new Date().toISOString() : null);
  return new SAML({
    issuer: entityId,
    callbackUrl: consumer,
    entryPoint: saml.signInUrl,
    idpIssuer: saml.entityId,
    idpCert: (give) => give(null, unexpired(saml.certificates)),
    // Either signature covers the assertion, and the library refuses a response that has neither.
    wantAuthnResponseSigned: false,
    wantAssertionsSigned: false,
    acceptedClockSkewMs: CLOCK_SKEW_MS,
    validateInResponseTo: ValidateInResponseTo.always,
    generateUniqueId: () => requestId,
    cacheProvider: { saveAsync: async () => null, getAsync: find, removeAsync: find, consumeAsync: find },
    // By default it asks for a password and an email address, and Entra ID then refuses those who use a passkey.
    disableRequestedAuthnContext: true,
    identifierFormat: null,
    forceAuthn,
  });
}

export async function requestUrl(saml: SamlConnection, requestId: string, { prompt, loginHint }: AuthorizationRequest) {
  // SAML cannot ask for a choice of account, but signing in again offers one.
  const library = await libraryFor(saml, requestId, prompt === "login" || prompt === "choose");
  // Entra ID refuses a `Subject` in the request, and takes this instead.
  return library.getAuthorizeUrlAsync("", { additionalParams: loginHint ? { login_hint: loginHint } : {} });
}

const unusable = (why: string) => new ProviderError("provider_error", why);

/** The assertion, parsed from the very bytes that were signed. Read nothing about the person from anywhere else. */
export async function verifyResponse(saml: SamlConnection, requestId: string, xml: string, response: Element) {
  const { consumer } = ourUrls(saml.connectionId);
  checkEnvelope(response, consumer);
  if (unexpired(saml.certificates).length === 0) throw unusable("Every certificate of the provider has expired.");

  const library = await libraryFor(saml, requestId);
  const { profile } = await library
    .validatePostResponseAsync({ SAMLResponse: Buffer.from(xml).toString("base64") })
    .catch((cause) => {
      throw unusable(String(cause.message));
    });
  const signed = await parseXml(profile?.getAssertionXml?.() ?? "");
  if (!signed.ok) throw unusable("The response has no assertion that can be read.");

  // The library only logs a wrong recipient, and takes an assertion that has no confirmation at all.
  const isConfirmed = select(signed.root, "saml:Subject", "saml:SubjectConfirmation")
    .filter((each) => each.getAttribute("Method") === BEARER)
    .flatMap((each) => select(each, "saml:SubjectConfirmationData"))
    .some(
      (data) =>
        data.getAttribute("Recipient") === consumer &&
        data.getAttribute("InResponseTo") === requestId &&
        Date.parse(data.getAttribute("NotOnOrAfter") ?? "") > Date.now() - CLOCK_SKEW_MS,
    );
  if (!isConfirmed)
    throw unusable(`The assertion has no bearer confirmation for this request and Recipient ${consumer}.`);
  return signed.root;
}

/** None of this need be signed, so it can only refuse. */
function checkEnvelope(response: Element, consumer: string): void {
  const codes = [
    ...select(response, "samlp:Status", "samlp:StatusCode"),
    ...select(response, "samlp:Status", "samlp:StatusCode", "samlp:StatusCode"),
  ].map((each) => each.getAttribute("Value"));
  if (codes[0] !== SUCCESS) {
    const message = textIn(select(response, "samlp:Status", "samlp:StatusMessage")[0]);
    throw unusable(`The provider answered with the status ${codes.at(-1)}. ${message}`);
  }
  if (select(response, "saml:EncryptedAssertion").length > 0) throw unusable("The assertion is encrypted.");
  const destination = response.getAttribute("Destination");
  if (destination && destination !== consumer) throw unusable(`The Destination is ${destination}, not ${consumer}.`);
  const methods = ["SignatureMethod", "DigestMethod"].flatMap((name) =>
    Array.from(response.getElementsByTagNameNS(namespaces.ds, name)),
  );
  if (methods.some((each) => each.getAttribute("Algorithm")?.endsWith("sha1")))
    throw unusable("It is signed with SHA-1.");
}
