// A provider's metadata (SAML Metadata §2.4.3). It is trusted because an owner gave it, so its signature is not read.

import { X509Certificate } from "node:crypto";
import { GuardedFetchError, guardedFetch } from "@/lib/http/guarded-fetch";
import { type Result, refuse } from "@/lib/http/refusal";
import { providerUrl } from "@/lib/providers/oauth/provider-url";
import { isNamed, parseXml, select, textIn } from "./xml";

const REDIRECT_BINDING = "urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect";
/** A response is checked against each in turn. */
const MAX_CERTIFICATES = 8;

export type Metadata = { entityId: string; signInUrl: string; certificates: string[] };

export const expiryOf = (certificate: string) => Date.parse(new X509Certificate(certificate).validTo);

export const unexpired = (certificates: string[]) => certificates.filter((each) => expiryOf(each) > Date.now());

export async function fetchMetadata(url: string): Promise<Result<{ metadata: Metadata }>> {
  let xml: string;
  try {
    const response = await guardedFetch(url);
    if (!response.ok) return refuse("saml_no_answer", { cause: `The metadata URL answered ${response.status}.` });
    xml = await response.text();
  } catch (cause) {
    const reason = cause instanceof GuardedFetchError ? cause.reason : undefined;
    if (reason === "too_large") return refuse("saml_too_large");
    if (reason === "url_not_public") return refuse("sso_url_not_public");
    return refuse(reason?.startsWith("url_") ? "saml_url_invalid" : "saml_no_answer", { cause });
  }
  return readMetadata(xml);
}

export async function readMetadata(xml: string): Promise<Result<{ metadata: Metadata }>> {
  const parsed = await parseXml(xml);
  if (!parsed.ok) return parsed;
  const { root } = parsed;
  const entities = isNamed(root, "md:EntityDescriptor") ? [root] : select(root, "md:EntityDescriptor");
  const [provider, another] = entities.flatMap((each) => select(each, "md:IDPSSODescriptor"));
  const entityId = (provider?.parentNode as Element | undefined)?.getAttribute("entityID") ?? "";
  if (!provider || another || !/^[^\p{Cc}]{1,1024}$/u.test(entityId)) return refuse("saml_no_provider");

  const location = select(provider, "md:SingleSignOnService")
    .find((each) => each.getAttribute("Binding") === REDIRECT_BINDING)
    ?.getAttribute("Location");
  if (!location || !providerUrl.safeParse(location).success) return refuse("saml_no_sign_in_url");

  const listed = select(provider, "md:KeyDescriptor")
    .filter((key) => key.getAttribute("use") !== "encryption")
    .flatMap((key) => select(key, "ds:KeyInfo", "ds:X509Data", "ds:X509Certificate"))
    .flatMap((each) => toPem(textIn(each)) ?? []);
  const certificates = unexpired([...new Set(listed)]);
  if (certificates.length === 0 || certificates.length > MAX_CERTIFICATES) return refuse("saml_no_certificate");
  return { ok: true, metadata: { entityId, signInUrl: new URL(location).href, certificates } };
}

function toPem(base64: string): string | undefined {
  try {
    return new X509Certificate(Buffer.from(base64, "base64")).toString();
  } catch {
    return undefined;
  }
}
