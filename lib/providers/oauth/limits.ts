import { domainOf } from "@/lib/mail/address";
import { ProviderError } from "./ask";
import { claimName, keysOf, textOf } from "./claim-rules";
import type { Provider } from "./descriptor";
import type { Identity } from "./identity";

/** Whether the provider is limited to a company. Those admitted can join while registration is closed. */
export function isLimited({ admits, allowedDomains, allowedClaims, joinsWhileClosed }: Provider): boolean {
  return joinsWhileClosed ?? Boolean(admits || allowedDomains || allowedClaims);
}

/** Throws unless the identity is within the settings ALLOWED_DOMAINS and ALLOWED_CLAIMS. */
export function checkLimits(
  { id, allowedDomains, allowedClaims, fixesEmail }: Provider,
  { email = "", vouched, claims }: Identity,
) {
  const outside = (why: string) => new ProviderError("not_admitted", why);
  // Anybody can type any address into a profile.
  if ((allowedDomains || allowedClaims?.has("email")) && !vouched && !fixesEmail) {
    throw outside("The provider is limited by email address, and this one is not verified.");
  }
  if (allowedDomains && !allowedDomains.includes(domainOf(email))) {
    throw outside("The email address is outside _ALLOWED_DOMAINS.");
  }
  for (const [name, allowed] of allowedClaims ?? []) {
    const value = claims.find((each) => each.name === claimName(id, name))?.value;
    const held = [...[value].flat().map(textOf), ...keysOf(value)];
    if (!held.some((each) => allowed.includes(each))) throw outside(`The claim ${name} is outside _ALLOWED_CLAIMS.`);
  }
}
