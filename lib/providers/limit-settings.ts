import * as z from "zod";
import { asciiDomain } from "@/lib/mail/address";
import { flag, list } from "@/lib/platform/config/values";
import type { ClaimRule } from "@/lib/providers/oauth/claim-rules";
import type { Descriptor, ProviderSettings, ReadSetting } from "@/lib/providers/oauth/descriptor";

const notDomains = "must list domains, such as example.com,example.org";
const domain = z
  .string()
  .transform(asciiDomain)
  .pipe(z.string().regex(/^[a-z0-9-]+(\.[a-z0-9-]+)+$/, notDomains));

/** Spelled as in a stored email address. */
export const domains = list.pipe(z.array(domain).min(1, notDomains));

const notPairs = "must list claims and their values, such as groups=staff,groups=admins";
const pair = z
  .string()
  .transform((text) => /^([\w.-]+)\s*=\s*(.+)$/.exec(text)?.slice(1))
  .pipe(z.tuple([z.string(), z.string()], notPairs));

const valuesByClaim = list.pipe(z.array(pair).min(1, notPairs)).transform((pairs) => {
  const values = new Map<string, string[]>();
  for (const [name, value] of pairs) values.set(name, [...(values.get(name) ?? []), value]);
  return values;
});

/** A limit that nobody could pass is a mistake, and is reported at the start. */
export function readLimits(
  descriptor: Descriptor,
  claims: ClaimRule[],
  read: ReadSetting,
): Pick<ProviderSettings, "allowedDomains" | "allowedClaims"> {
  const canVouch = read("TRUST_EMAIL", flag) ?? Boolean(descriptor.trustsEmail);
  const verifiedDomains = domains.refine(
    () => canVouch,
    "admits only verified email addresses. If this provider verifies them, set _TRUST_EMAIL=true.",
  );
  const knownClaims = valuesByClaim.refine(
    (values) => [...values.keys()].every((name) => claims.some((rule) => rule.name === name)),
    { error: "names a claim that is not read. Add it to _CLAIMS.", when: ({ issues }) => issues.length === 0 },
  );
  return {
    allowedDomains: descriptor.limitsDomains ? undefined : read("ALLOWED_DOMAINS", verifiedDomains),
    allowedClaims: read("ALLOWED_CLAIMS", knownClaims),
  };
}
