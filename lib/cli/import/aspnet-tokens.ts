import { providerOf } from "./login";
import type { Context, Login, Person } from "./person";
import type { Row } from "./row";

/** The "provider" under which Identity keeps a user's second factor. */
const OWN_STORE = "[aspnetuserstore]";

const GRANT_NAMES = ["access_token", "refresh_token", "id_token", "token_type", "expires_at"];

/** Reads a user's rows of AspNetUserTokens. Their logins must be known by now. */
export function addTokens(person: Person, user: Row, rows: Row[], context: Context): void {
  const sets = new Map<string, Map<string, Row>>();
  for (const row of rows) {
    // SQL Server compares these in any letter case, so Identity found them in any.
    const [scheme, name] = [row.key("LoginProvider").toLowerCase(), row.key("Name").toLowerCase()];
    const set = sets.get(scheme) ?? new Map<string, Row>();
    const earlier = set.get(name);
    if (earlier && earlier.text("Value") !== row.text("Value")) row.fail(`The user has two values for ${name}.`);
    sets.set(scheme, set.set(name, row));

    const known = scheme === OWN_STORE ? ["authenticatorkey", "recoverycodes"] : GRANT_NAMES;
    if (!known.includes(name)) context.note(row.place, `The token "${name}" of ${scheme} is left behind.`);
  }

  person.authenticatorApp = readAuthenticatorApp(user, sets.get(OWN_STORE), context);
  person.needsSecondFactor ||= !person.authenticatorApp && user.boolean("TwoFactorEnabled");
  sets.delete(OWN_STORE);

  for (const [scheme, set] of sets) {
    const place = (set.get("access_token") ?? set.get("refresh_token"))?.place;
    if (!place) continue;
    const provider = providerOf(scheme, context.options);
    const [login, another] = person.logins.filter((each) => each.provider === provider?.id);
    if (login && !another) login.tokens = readGrant(set);
    // Identity does not record which login a token is for.
    else
      context.note(
        place,
        `Tokens of ${scheme} are left behind: the user has ${login ? "several logins" : "no login"} there.`,
      );
  }
}

function readGrant(set: Map<string, Row>): Login["tokens"] {
  const expiry = set.get("expires_at")?.time("Value");
  const [access, refresh, id] = GRANT_NAMES.map((name) => set.get(name)?.text("Value"));
  return { access, refresh, id, expiresAt: expiry && Math.floor(expiry.getTime() / 1000) };
}

function readAuthenticatorApp(user: Row, set: Map<string, Row> | undefined, { note }: Context) {
  const isOn = user.boolean("TwoFactorEnabled");
  const keyRow = set?.get("authenticatorkey");
  const secret = keyRow?.text("Value")?.toUpperCase();

  if (!keyRow || !secret) {
    if (isOn)
      note(
        user.place,
        "A second factor by SMS or mail cannot come along. The user must prove their mailbox and set up another.",
      );
    return undefined;
  }
  if (isOn === undefined)
    user.fail("TwoFactorEnabled is empty, so the user's authenticator key may or may not be in use.");
  // Identity makes a key as soon as the set-up page is opened.
  if (!isOn) return undefined;
  if (!/^[A-Z2-7]{16,128}=*$/.test(secret)) keyRow.fail("The authenticator key is not base32.");
  return {
    secret: secret.replace(/=+$/, ""),
    recoveryCodes: set?.get("recoverycodes")?.text("Value")?.split(";") ?? [],
  };
}
