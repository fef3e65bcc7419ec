// Made-up users in each format. All have a password, half have a login, and a tenth have a second factor.
import { randomBytes, randomUUID } from "node:crypto";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { makeAspNetHash } from "@/tools/testing/aspnet-hash";
import sample from "@/tools/testing/better-auth/export.json";

type Row = Record<string, unknown>;
type User = { id: string; email: string; subject: string; hasLogin: boolean; hasFactor: boolean };
/** One user's rows, by file. */
type Exporter = (user: User) => Record<string, (Row | false)[]>;

const random = (bytes: number) => randomBytes(bytes).toString("base64");
const aspNetHash = makeAspNetHash("a password for the benchmark");
const bcrypt = `$2b$10$${"a".repeat(53)}`;
const key = "A".repeat(32);
const time = "2026-03-01T12:34:56.123Z";

export const oldSecrets = {
  BETTER_AUTH_SECRET: sample.known.secret,
  FIREBASE_HASH_CONFIG: `base64_signer_key: ${random(64)}, base64_salt_separator: Bw==, rounds: 8, mem_cost: 14`,
};

export const exporters: Record<string, Exporter> = {
  aspnet({ id: UserId, email, subject, hasLogin, hasFactor }) {
    const token = (LoginProvider: string, Name: string, Value: string) => ({ UserId, LoginProvider, Name, Value });
    const secrets = {
      PasswordHash: aspNetHash,
      SecurityStamp: random(24),
      TwoFactorEnabled: hasFactor,
      LockoutEnd: "",
    };
    return {
      "AspNetUsers.csv": [{ Id: UserId, UserName: email, Email: email, EmailConfirmed: 1, ...secrets }],
      "AspNetUserClaims.csv": [{ UserId, ClaimType: "department", ClaimValue: "Sales" }],
      "AspNetUserLogins.csv": [hasLogin && { UserId, LoginProvider: "Google", ProviderKey: subject }],
      "AspNetUserTokens.csv": [
        hasLogin && token("Google", "access_token", random(160)),
        hasLogin && token("Google", "refresh_token", random(75)),
        hasFactor && token("[AspNetUserStore]", "AuthenticatorKey", key),
      ],
    };
  },
  authjs({ id, email, subject, hasLogin }) {
    const tokens = { access_token: random(160), refresh_token: random(75) };
    return {
      "User.csv": [{ id, email, emailVerified: time, password: bcrypt }],
      "Account.csv": [hasLogin && { userId: id, provider: "google", providerAccountId: subject, ...tokens }],
    };
  },
  "better-auth"({ id, email, subject, hasLogin, hasFactor }) {
    const { account, twoFactor, member, organization } = sample.tables;
    const organizationId = `team-${Math.floor(Number(subject) / 10)}`;
    return {
      "user.json": [{ id, email, emailVerified: true, createdAt: time, twoFactorEnabled: hasFactor }],
      "account.json": [
        { ...account[0], userId: id },
        hasLogin && { ...account[1], userId: id, providerId: "google", accountId: subject },
      ],
      "twoFactor.json": [hasFactor && { ...twoFactor[0], userId: id }],
      "member.json": [{ ...member[0], userId: id, organizationId }],
      "organization.json": [hasFactor && { ...organization[0], id: organizationId, slug: organizationId }],
    };
  },
  clerk({ id, email, subject, hasLogin, hasFactor }) {
    const secrets = { password_digest: bcrypt, totp_secret: hasFactor ? key : "" };
    const external_accounts = hasLogin ? [{ provider: "oauth_google", provider_user_id: subject }] : [];
    return {
      "users.csv": [{ id, primary_email_address: email, verified_email_addresses: email, ...secrets }],
      "api_users.json": [
        { id, banned: false, two_factor_enabled: hasFactor, external_accounts, public_metadata: { plan: "team" } },
      ],
    };
  },
  supabase: ({ id, email, subject, hasLogin, hasFactor }) => ({
    "users.json": [
      {
        id,
        email,
        email_confirmed_at: time,
        encrypted_password: bcrypt,
        raw_app_meta_data: { plan: "team" },
        banned_until: null,
      },
    ],
    "identities.json": [hasLogin && { user_id: id, provider: "google", provider_id: subject }],
    "mfa_factors.json": [hasFactor && { user_id: id, factor_type: "totp", status: "verified", secret: key }],
  }),
  auth0({ id, email, subject, hasLogin, hasFactor }) {
    const identities = hasLogin ? [{ provider: "google-oauth2", user_id: subject }] : [];
    const multifactor = hasFactor ? ["guardian"] : [];
    return {
      "users.json": [{ user_id: `auth0|${id}`, email, email_verified: true, identities, multifactor, blocked: false }],
      "passwords.json": [{ alt_id: id, passwordHash: bcrypt }],
      "mfa.json": [hasFactor && { user_id: `auth0|${id}`, type: "otp", otp_secret: key }],
    };
  },
  firebase({ id, email, subject, hasLogin, hasFactor }) {
    const secrets = {
      passwordHash: random(64),
      salt: random(10),
      mfaInfo: hasFactor ? [{ phoneInfo: "+15550100" }] : [],
    };
    const providerUserInfo = hasLogin ? [{ providerId: "google.com", rawId: subject }] : [];
    const customAttributes = '{"plan":"team"}';
    return {
      "users.json": [{ localId: id, email, emailVerified: true, providerUserInfo, customAttributes, ...secrets }],
    };
  },
};

export function writeExport(folder: string, rowsOf: Exporter, count: number): void {
  const files = new Map<string, string[]>();
  for (let index = 0; index < count; index++) {
    const user = { id: randomUUID(), email: `user${index}@example.com`, subject: String(index) };
    const tables = rowsOf({ ...user, hasLogin: index % 2 === 0, hasFactor: index % 10 === 0 });
    for (const [file, rows] of Object.entries(tables)) {
      const isCsv = file.endsWith(".csv");
      for (const row of rows.filter((row) => row !== false)) {
        const lines = files.get(file) ?? (isCsv ? [Object.keys(row).join()] : []);
        lines.push(isCsv ? Object.values(row).join() : JSON.stringify(row));
        files.set(file, lines);
      }
    }
    if (index % 1_000 !== 999 && index !== count - 1) continue;
    for (const [file, lines] of files) appendFileSync(join(folder, file), `${lines.splice(0).join("\n")}\n`);
  }
}
