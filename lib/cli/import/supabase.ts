import { keepProtected, readAuthenticatorKey, readHash } from "./credentials";
import { readLogin } from "./login";
import { addClaimsOf, nestedRow } from "./nested";
import type { Format } from "./person";
import { readName, readPicture, startPerson } from "./profile";
import { addBan, addLock } from "./restrictions";
import type { Table } from "./source";

const users: Table = {
  name: "users",
  aliases: ["auth_users", "users_rows"],
  required: ["id", "banned_until"],
  protections: [{ column: "banned_until", says: "is banned", remedy: "Export again with every column." }],
  important: ["email", "email_confirmed_at", "encrypted_password", "deleted_at"],
  optional: [
    ...["instance_id", "aud", "role", "invited_at", "confirmation_token", "confirmation_sent_at", "recovery_token"],
    ...["recovery_sent_at", "email_change_token_new", "email_change", "email_change_sent_at", "last_sign_in_at"],
    ...["raw_app_meta_data", "raw_user_meta_data", "is_super_admin", "created_at", "updated_at", "confirmed_at"],
    ...["phone_confirmed_at", "phone_change", "phone_change_token", "phone_change_sent_at", "is_sso_user"],
    ...["email_change_token_current", "email_change_confirm_status", "reauthentication_token", "is_anonymous"],
    "reauthentication_sent_at",
  ],
};
const identities: Table = {
  name: "identities",
  aliases: ["auth_identities", "identities_rows"],
  required: ["user_id", "provider"],
  optional: "any",
};
const factors: Table = {
  name: "mfa_factors",
  aliases: ["auth_mfa_factors", "mfa_factors_rows"],
  required: ["user_id", "factor_type", "status"],
  optional: "any",
  neededFor: "Only that table says who has a second factor. If it has no rows, save an empty file.",
  // A failed export leaves an empty file too.
  protections: [{ column: "factor_type", says: "has a second factor", remedy: "Export it again, with its header." }],
};

/** The schema `auth` of a Supabase project. */
export const supabase: Format = {
  name: "supabase",
  users,
  owned: [identities, factors],
  schema: "auth",
  schemes: { azure: "microsoft", linkedin_oidc: "linkedin", slack_oidc: "slack", twitter: "x" },

  toPerson({ user, of }, context) {
    const person = startPerson(user, context);
    const profile = nestedRow(user, "raw_user_meta_data");
    person.emailVerified = user.time("email_confirmed_at");
    person.profile = {
      name: readName(profile, "full_name", context) ?? readName(profile, "name", context),
      image: readPicture(profile, "avatar_url", context),
      createdAt: user.time("created_at"),
    };
    person.passwordHash = readHash(user, "encrypted_password", context);
    addLock(person, user.time("banned_until"));
    // The app's own rows may still refer to a deleted user.
    addBan(person, user.text("deleted_at") !== undefined);
    addClaimsOf(person, user, "raw_app_meta_data", context, ["provider", "providers"]);

    const inUse = of(factors).filter((row) => row.required("status").toLowerCase() !== "unverified");
    // A key that Supabase has encrypted is a JSON object.
    const [app, another] = inUse.filter(
      (row) => row.text("factor_type")?.toLowerCase() === "totp" && /^\w/.test(row.text("secret") ?? ""),
    );
    if (app) person.authenticatorApp = { secret: readAuthenticatorKey(app, "secret"), recoveryCodes: [] };
    if (another) context.note(another.place, "Only the user's first authenticator app comes along.");
    if (inUse.length > 0) keepProtected(person, context);

    person.logins = of(identities).flatMap((row) => {
      const scheme = row.key("provider");
      if (scheme === "email" || scheme === "phone") return [];
      // Older versions have no provider_id.
      return readLogin(row, { scheme, key: row.id(row.text("provider_id") ? "provider_id" : "id") }, context) ?? [];
    });
    return person;
  },
};
