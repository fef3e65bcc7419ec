// Turns a verified assertion into the identity that every provider gives the pipeline.

import type { SamlConnection } from "#prisma-client";
import { storableText } from "@/lib/http/json";
import { parseEmailAddress } from "@/lib/mail/address";
import type { JsonObject } from "@/lib/platform/config/types";
import { claim } from "@/lib/providers/oauth/claim-rules";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { type Identity, toIdentity } from "@/lib/providers/oauth/identity";
import { select, textIn } from "./xml";

const MAX_CLAIMS = 50;
const TRANSIENT = "urn:oasis:names:tc:SAML:2.0:nameid-format:transient";
const SOAP = "http://schemas.xmlsoap.org/ws/2005/05/identity/claims";
const ENTRA = "http://schemas.microsoft.com/identity/claims";
const WS = "http://schemas.microsoft.com/ws/2008/06/identity/claims";

/** An owner can choose the NameID as if it were an attribute. */
const NAME_ID = "NameID";

/** Where each is looked for, in any letter case, unless an owner has named an attribute. The OIDs are LDAP's. */
const usual = {
  email: [`${SOAP}/emailaddress`, "email", "mail", "emailAddress", "urn:oid:0.9.2342.19200300.100.1.3", NAME_ID],
  name: [`${ENTRA}/displayname`, "displayName", "name", "urn:oid:2.16.840.1.113730.3.1.241", "cn", "urn:oid:2.5.4.3"],
  given_name: [`${SOAP}/givenname`, "firstName", "first_name", "givenName", "given_name", "urn:oid:2.5.4.42"],
  family_name: [`${SOAP}/surname`, "lastName", "last_name", "sn", "surname", "family_name", "urn:oid:2.5.4.4"],
  groups: [`${WS}/groups`, "groups", "memberOf", "http://schemas.xmlsoap.org/claims/Group", `${WS}/role`],
};

export type Assertion = {
  /** With the NameID among them. */
  attributes: Record<string, string[]>;
  isTransient: boolean;
  /** When the person authenticated, and when we got the assertion, in seconds since 1970. */
  authTime: number;
  receivedAt: number;
};

export function readAssertion(assertion: Element): Assertion {
  const attributes = new Map<string, string[]>();
  for (const attribute of select(assertion, "saml:AttributeStatement", "saml:Attribute")) {
    const name = storableText(attribute.getAttribute("Name") ?? "");
    const values = select(attribute, "saml:AttributeValue").map((each) => storableText(textIn(each)));
    // Keycloak repeats the attribute for each value.
    attributes.set(name, [...(attributes.get(name) ?? []), ...values.filter(Boolean)]);
  }
  const [nameId] = select(assertion, "saml:Subject", "saml:NameID");
  attributes.set(NAME_ID, nameId ? [storableText(textIn(nameId))] : []);
  const authnInstant = select(assertion, "saml:AuthnStatement")[0]?.getAttribute("AuthnInstant");
  return {
    attributes: Object.fromEntries([...attributes].filter(([, values]) => values.length > 0)),
    isTransient: nameId?.getAttribute("Format") === TRANSIENT,
    authTime: Date.parse(authnInstant ?? "") / 1000 || 0,
    receivedAt: Math.floor(Date.now() / 1000),
  };
}

/** A claim's name has no colon or slash, so `http://schemas.example/claims/department` gives `department`. */
const claimNameOf = (attribute: string) => String(attribute.split(/[/:]/).at(-1)).replace(/[^\w.-]/g, "_");

export function identityOf(provider: Provider, saml: SamlConnection, assertion: Assertion): Identity {
  const { attributes, isTransient, authTime, receivedAt } = assertion;
  const byName = new Map(Object.entries(attributes).map(([name, values]) => [name.toLowerCase(), values]));
  const find = (names: string[], chosen = "") =>
    (chosen ? [chosen] : names).map((name) => byName.get(name.toLowerCase())).find(Boolean);

  const email = parseEmailAddress(find(usual.email, saml.emailAttribute)?.[0]);
  const known = {
    // Entra ID's NameID is by default a user name, which can change hands. A transient one is new at each sign-in.
    sub: attributes[`${ENTRA}/objectidentifier`]?.[0] ?? (isTransient ? email : attributes[NAME_ID]?.[0]),
    email,
    name: find(usual.name, saml.nameAttribute)?.[0],
    given_name: find(usual.given_name)?.[0],
    family_name: find(usual.family_name)?.[0],
    groups: find(usual.groups, saml.groupsAttribute),
    // Entra ID sends this link instead of more than 150 groups.
    hasgroups: byName.has("http://schemas.microsoft.com/claims/groups.link"),
    auth_time: authTime,
  };

  const others = new Map(
    Object.entries(attributes)
      .map(([name, values]) => [claimNameOf(name), values.length > 1 ? values : values[0]] as const)
      .filter(([name]) => /^.{1,100}$/.test(name) && !(name in known) && !["id", "groups_omitted"].includes(name))
      .slice(0, MAX_CLAIMS),
  );
  const claims = [...new Set([...provider.claims.map(({ name }) => name), ...others.keys()])].map((name) =>
    claim(name),
  );
  const identity = toIdentity({ ...provider, claims }, { ...Object.fromEntries(others), ...known } as JsonObject, {});
  return { ...identity, issuedAt: receivedAt, profile: identity.profile && attributes };
}
