import { ProviderError } from "@/lib/providers/oauth/ask";

/** Optional peers, which are loaded when an organization first uses SAML. */
export async function samlLibraries() {
  try {
    const { SAML, ValidateInResponseTo } = await import(/* turbopackOptional: true */ "@node-saml/node-saml");
    const { DOMParser } = await import(/* turbopackOptional: true */ "@xmldom/xmldom");
    return { SAML, ValidateInResponseTo, DOMParser };
  } catch (cause) {
    const command = "npm install --save-prod @node-saml/node-saml@5 @xmldom/xmldom@0.8";
    const error = new ProviderError("provider_unavailable", `SAML needs packages that did not load. Run: ${command}`);
    throw Object.assign(error, { cause });
  }
}
