import { claimName } from "@/lib/providers/oauth/claim-rules";
import { providerOf } from "./login";
import type { Context, Person } from "./person";
import { addAppClaim, readName } from "./profile";
import type { Row } from "./row";
import { mayBeSecret } from "./secrets";

/** What .NET's `ClaimTypes` put before a short name. */
const namespace = /^http:\/\/schemas\.(xmlsoap\.org\/ws\/2005\/05|microsoft\.com\/ws\/2008\/06)\/identity\/claims\//;

const nameFields = new Map<string, "name" | "givenName" | "familyName">([
  ["name", "name"],
  ["givenname", "givenName"],
  ["given_name", "givenName"],
  ["surname", "familyName"],
  ["family_name", "familyName"],
]);

/** Reads a user's rows of AspNetUserClaims. Their logins must be known by now. */
export function addClaims(person: Person, rows: Row[], context: Context): void {
  const byName = new Map<string, { row: Row; values: Set<string> }>();
  for (const row of rows) {
    const type = row.key("ClaimType");
    const name = type.replace(namespace, "");
    // Identity takes only the long type for a role. A plain "role" grants nothing there, so it grants nothing here.
    if (name === "role" && name !== type) {
      person.roles.push(row.key("ClaimValue"));
      continue;
    }
    const claim = byName.get(name) ?? { row, values: new Set() };
    claim.values.add(row.text("ClaimValue") ?? "");
    byName.set(name, claim);
  }

  for (const [name, { row, values }] of byName) {
    const value = values.size > 1 ? [...values] : [...values].join();
    if (mayBeSecret(name, value)) {
      context.note(row.place, `The claim "${name}" is left behind: it looks like a secret.`);
      continue;
    }
    const field = nameFields.get(name);
    if (field) person.profile[field] ??= readName(row, "ClaimValue", context);
    if (name.startsWith("urn:")) addProviderClaim(person, row.place, name, value, context);
    else addAppClaim(person, row.place, { name, value }, context);
  }
}

function addProviderClaim(person: Person, place: string, type: string, value: string | string[], context: Context) {
  const [, scheme = "", ...rest] = type.split(":");
  const provider = providerOf(scheme, context.options);
  const login = person.logins.find((each) => each.provider === provider?.id);
  // Such as urn:shop:tier, which the old app gave out itself.
  if (!provider) return addAppClaim(person, place, { name: type, value }, context);
  if (!login) return context.note(place, `The claim "${type}" is left behind: the user has no login at ${scheme}.`);

  const shortName = rest.join(":");
  const mode = provider.claims.find((rule) => rule.name === shortName)?.mode;
  if (mode === "session") return context.note(place, `The claim "${type}" is left behind: its mode here is session.`);
  if (!mode) {
    const setting = `AUTH_${provider.id.toUpperCase()}_CLAIMS`;
    context.note(place, `The claim "${type}" lasts only until the next sign-in, unless ${setting} names it.`);
  }
  login.claims.push({ name: claimName(provider.id, shortName), value, mode: mode ?? "sync", source: "userinfo" });
}
