// What a provider must know of us. All of it is known before the connection is saved.

import { absoluteUrl } from "@/lib/http/urls";
import { namespaces } from "./xml";

/** Our entity id is also the URL of our metadata. */
export const ourUrls = (connectionId: string) => ({
  entityId: absoluteUrl(`/api/auth/saml/${connectionId}`),
  consumer: absoluteUrl(`/api/auth/callback/${connectionId}`),
});

/** It has no key, so that no provider encrypts for us or expects a signed request. */
export function ourMetadata(connectionId: string): Response {
  if (!/^sso-[\da-f]{20}$/.test(connectionId)) return new Response(null, { status: 404 });
  const { entityId, consumer } = ourUrls(connectionId);
  const xml = `<?xml version="1.0" encoding="UTF-8"?>
<EntityDescriptor xmlns="${namespaces.md}" entityID="${entityId}">
  <SPSSODescriptor protocolSupportEnumeration="${namespaces.samlp}" AuthnRequestsSigned="false" WantAssertionsSigned="true">
    <AssertionConsumerService index="0" isDefault="true" Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST" Location="${consumer}"/>
  </SPSSODescriptor>
</EntityDescriptor>
`;
  return new Response(xml, { headers: { "content-type": "application/xml; charset=utf-8" } });
}
