import type { ClaimMode } from "#prisma-client";
import type { Json } from "@/lib/platform/config/types";
import type { Row } from "./row";
import type { Table } from "./source";
import type { DateOrder } from "./time";

export type ImportOptions = {
  dryRun?: boolean;
  trustEmails?: boolean;
  /** The old app's name for a provider, and its id here. Null leaves its logins behind. */
  schemes?: Record<string, string | null>;
  /** An extra column of the users table, and a field of the user or `claim:<name>`. */
  columns?: Record<string, string>;
  /** A table's usual name, and its name in this export. */
  tables?: Record<string, string>;
  /** Protections that no user has, by the owner's word, where the export cannot show it. */
  nobodyHas?: string[];
  /** The report keeps every place, and not only the first of each message. */
  verbose?: boolean;
  encoding?: string;
  dateOrder?: DateOrder;
  /** Where a format finds the old app's secrets. */
  environment?: Record<string, string | undefined>;
};

/** A user of the old app with all that is theirs, checked and in our words. Secrets are still in clear. */
export type Person = {
  place: string;
  id: string;
  profile: { name?: string; givenName?: string; familyName?: string; image?: string; createdAt?: Date };
  userName?: string;
  email?: string;
  /** When the old app saw the address proven. */
  emailVerified?: Date;
  lockedUntil?: Date;
  passwordHash?: string;
  authenticatorApp?: { secret: string; recoveryCodes: string[] };
  /** They must have one. Unless an app comes along, as SMS cannot, they prove their mailbox and set one up. */
  needsSecondFactor?: boolean;
  roles: string[];
  claims: Claim[];
  logins: Login[];
  /** Logins that an earlier run brought, with only the tokens and claims that it did not. */
  gains?: Login[];
  passkeys: Passkey[];
  memberships: Membership[];
};

export type Membership = {
  organization: { id: string; slug: string; name: string; createdAt: Date };
  role: string;
  createdAt: Date;
};

export type Claim = { name: string; value: NonNullable<Json> };

export type Login = {
  place: string;
  provider: string;
  issuer: string;
  subject: string;
  claims: (Claim & { mode: ClaimMode; source: "userinfo" })[];
  tokens?: { access?: string; refresh?: string; id?: string; scope?: string; expiresAt?: number };
};

export type Passkey = {
  place: string;
  id: Buffer;
  publicKey: Buffer;
  /** In base64url. Empty if the old app did not keep it. */
  userHandle: string;
  counter: number;
  deviceType: string;
  backedUp: boolean;
  transports?: string;
  name?: string;
  createdAt?: Date;
};

export type Context = {
  options: ImportOptions;
  /** Tells the owner of something that does not come along as it was. The user is still imported. */
  note(place: string, text: string): void;
  /** Keeps the user out until the owner has decided something. Reading goes on, so that one report names all. */
  problem(place: string, text: string): void;
};

export type UserRows = {
  user: Row;
  /** This user's rows in one of the format's `owned` tables. */
  of(table: Table): Row[];
  /** The row of a `shared` table that one of this user's rows refers to. */
  find(table: Table, id: string): Row | undefined;
};

/** How one kind of app keeps its users. */
export type Format = {
  name: string;
  users: Table;
  /** Tables with a `UserId`. */
  owned: Table[];
  /** Tables that an owned one `refersTo`. */
  shared?: Table[];
  /** Tables that cannot come along, each with the reason. */
  leftBehind?: { table: Table; reason: string }[];
  /** The PostgreSQL schema that it uses, if not `public`. */
  schema?: string;
  /** Its names for providers, where ours differ. */
  schemes?: Record<string, string>;
  /** More ids by which other tables may name this user. */
  otherIds?(user: Row): string[];
  /** Throws a `RowError` for a user who cannot be imported whole. */
  toPerson(rows: UserRows, context: Context): Person;
  /** What to call a user who has no name. */
  fallbackName?(user: Row, context: Context): string | undefined;
};
