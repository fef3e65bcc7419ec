import { hashProblem, IMPORTED_PREFIX } from "@/lib/sign-in/passwords/imported-hash";
import { keepProtected } from "./credentials";
import { readLogin } from "./login";
import { addClaimsOf, nestedRows } from "./nested";
import type { Context, Format } from "./person";
import { readName, readPicture, startPerson } from "./profile";
import { addBan } from "./restrictions";
import type { Row } from "./row";
import type { Table } from "./source";

const users: Table = {
  name: "users",
  aliases: ["accounts"],
  required: ["localId"],
  optional: [
    ...["email", "emailVerified", "passwordHash", "salt", "displayName", "photoUrl", "lastSignedInAt", "createdAt"],
    ...["disabled", "customAttributes", "providerUserInfo"],
  ],
  protections: [
    {
      column: "mfaInfo",
      says: "has a second factor",
      remedy: "A firebase-tools from before July 2026 leaves it out, so export again with the newest.",
    },
  ],
  onlyJson: "Firebase's CSV files do not say who has a second factor. Run: firebase auth:export users.json",
  adapt: (cells) => ({ ...cells, id: cells.localid }),
};

/** What `firebase auth:export` writes. */
export const firebase: Format = {
  name: "firebase",
  users,
  owned: [],
  schemes: { twitter: "x" },

  toPerson({ user }, context) {
    const person = startPerson(user, context);
    if (user.boolean("emailVerified")) person.emailVerified = new Date();
    person.profile = {
      name: readName(user, "displayName", context),
      image: readPicture(user, "photoUrl", context),
      createdAt: user.time("createdAt"),
    };
    person.passwordHash = readPassword(user, context);
    addBan(person, user.boolean("disabled"));
    addClaimsOf(person, user, "customAttributes", context);
    // Firebase never gives out an authenticator app's key.
    if (nestedRows(user, "mfaInfo").length > 0) keepProtected(person, context);

    person.logins = nestedRows(user, "providerUserInfo").flatMap((row) => {
      const scheme = row.key("providerId").replace(/^(oidc|saml)\.|\.com$/g, "");
      if (scheme === "password" || scheme === "phone") return [];
      return readLogin(row, { scheme, key: row.id("rawId") }, context) ?? [];
    });
    return person;
  },
};

function readPassword(user: Row, { options, problem }: Context): string | undefined {
  const key = user.text("passwordHash");
  if (!key) return undefined;
  const [n, r, ss, sk] = ["mem_cost", "rounds", "base64_salt_separator", "base64_signer_key"].map(
    (name) => new RegExp(`${name}"?:\\s*"?([\\w+/=-]+)`).exec(options.environment?.FIREBASE_HASH_CONFIG ?? "")?.[1],
  );
  if (!n || !r || !ss || !sk) {
    problem(user.place, "Set FIREBASE_HASH_CONFIG to the password hash parameters that the Firebase console shows.");
    return undefined;
  }
  const hash = `$fbscrypt$v=1,n=${n},r=${r},p=1,ss=${ss},sk=${sk}$${user.required("salt")}$${key}`;
  const fault = hashProblem(hash, ["firebase"]);
  return fault ? user.fail(`With FIREBASE_HASH_CONFIG, passwordHash ${fault}.`) : IMPORTED_PREFIX + hash;
}
