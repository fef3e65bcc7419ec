// What a SAML provider writes: its metadata, and a response by the Web Browser SSO profile (SAML Profiles §4.1.4.2).

import { randomUUID } from "node:crypto";
import { SignedXml } from "xml-crypto";
import { html as xml } from "../local-provider/html";

const SAML = "urn:oasis:names:tc:SAML:2.0";
const DSIG = "http://www.w3.org/2000/09/xmldsig#";
const EXCLUSIVE = "http://www.w3.org/2001/10/xml-exc-c14n#";

export type Key = { privateKey: string; certificate: string };

export function writeMetadata(entityId: string, signInUrl: string, keys: Key[]): string {
  const descriptors = keys.map(
    ({ certificate }) => xml`<KeyDescriptor use="signing"><KeyInfo xmlns="${DSIG}"><X509Data>
      <X509Certificate>${certificate.replace(/-----.*/g, "")}</X509Certificate>
    </X509Data></KeyInfo></KeyDescriptor>`,
  );
  return xml`<?xml version="1.0" encoding="utf-8"?>
<EntityDescriptor xmlns="${SAML}:metadata" entityID="${entityId}">
  <IDPSSODescriptor protocolSupportEnumeration="${SAML}:protocol">
    ${descriptors}
    <SingleSignOnService Binding="${SAML}:bindings:HTTP-Redirect" Location="${signInUrl}"/>
  </IDPSSODescriptor>
</EntityDescriptor>`.text;
}

export type Subject = { nameId: string; format?: string; attributes: Record<string, string[]> };

/** Without an `id`, the response is unsolicited. */
export type AuthnRequest = { id?: string; audience: string; consumer: string };

/** Not yet signed. */
export function writeResponse(issuer: string, { id, audience, consumer }: AuthnRequest, subject: Subject): string {
  const { nameId, format = `${SAML}:nameid-format:persistent` } = subject;
  const [now, end] = [0, 5 * 60_000].map((ms) => new Date(Date.now() + ms).toISOString());
  const inResponseTo = id && xml`InResponseTo="${id}"`;
  const attributes = Object.entries(subject.attributes).map(
    ([name, values]) =>
      xml`<Attribute Name="${name}">${values.map((each) => xml`<AttributeValue>${each}</AttributeValue>`)}</Attribute>`,
  );
  return xml`<samlp:Response xmlns:samlp="${SAML}:protocol" ID="_${randomUUID()}" Version="2.0" IssueInstant="${now}" Destination="${consumer}" ${inResponseTo}>
  <Issuer xmlns="${SAML}:assertion">${issuer}</Issuer>
  <samlp:Status><samlp:StatusCode Value="${SAML}:status:Success"/></samlp:Status>
  <Assertion xmlns="${SAML}:assertion" ID="_${randomUUID()}" Version="2.0" IssueInstant="${now}">
    <Issuer>${issuer}</Issuer>
    <Subject>
      <NameID Format="${format}">${nameId}</NameID>
      <SubjectConfirmation Method="${SAML}:cm:bearer">
        <SubjectConfirmationData ${inResponseTo} NotOnOrAfter="${end}" Recipient="${consumer}"/>
      </SubjectConfirmation>
    </Subject>
    <Conditions NotBefore="${now}" NotOnOrAfter="${end}">
      <AudienceRestriction><Audience>${audience}</Audience></AudienceRestriction>
    </Conditions>
    <AuthnStatement AuthnInstant="${now}">
      <AuthnContext><AuthnContextClassRef>${SAML}:ac:classes:unspecified</AuthnContextClassRef></AuthnContext>
    </AuthnStatement>
    ${attributes.length > 0 && xml`<AttributeStatement>${attributes}</AttributeStatement>`}
  </Assertion>
</samlp:Response>`.text;
}

/** SAML Core §5.4: an enveloped signature, after the element's issuer. */
export function sign(document: string, { privateKey, certificate }: Key, element = "Assertion"): string {
  const xpath = `//*[local-name()='${element}']`;
  const signer = new SignedXml({
    privateKey,
    publicCert: certificate,
    canonicalizationAlgorithm: EXCLUSIVE,
    signatureAlgorithm: "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256",
  });
  const digestAlgorithm = "http://www.w3.org/2001/04/xmlenc#sha256";
  signer.addReference({ xpath, digestAlgorithm, transforms: [`${DSIG}enveloped-signature`, EXCLUSIVE] });
  signer.computeSignature(document, { location: { reference: `${xpath}/*[local-name()='Issuer']`, action: "after" } });
  return signer.getSignedXml();
}
