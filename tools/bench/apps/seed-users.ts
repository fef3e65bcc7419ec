import { query } from "@/lib/platform/db/query";

const idOf = (kind: string) => `md5('${kind}' || n)::uuid::text`;

/** The cookie of a seeded user's session. */
export const seededCookie = (number: number) => `seeded-session-${number}`;

/**
 * Makes users 1 to `count` as copies of user 0, who has really signed in: each with an account, its claims and a
 * session. The copied tokens have the right size, but do not open.
 */
export async function seedUsers(url: string, count: number): Promise<void> {
  // Rows go in by their key, and unchecked, to save minutes.
  const insert = (statement: string) =>
    query(url, `SET session_replication_role = replica; SET work_mem = '256MB'; ${statement}`);
  const numbers = (kind: string) =>
    `(SELECT n, ${idOf(kind)} AS id FROM generate_series(1, ${count}) n ORDER BY id OFFSET 0) numbers`;

  await Promise.all([
    insert(`
      INSERT INTO "User" (id, name, email, "emailVerified", image, roles)
      SELECT numbers.id, CASE n % 50 WHEN 0 THEN 'Mira Anna Holt' ELSE 'Mira Holt' END || n,
        'user' || n || '@example.com', now(), image, roles
      FROM ${numbers("user")}, "User"`),
    insert(`
      INSERT INTO "Account" (id, "userId", type, provider, "providerAccountId", issuer, label, picture, access_token,
        refresh_token, id_token, expires_at, token_type, scope, "tokenIssuedAt", "keepAliveAt")
      SELECT numbers.id, ${idOf("user")}, type, provider, n, issuer, 'user' || n, picture, access_token,
        refresh_token, id_token, expires_at, token_type, scope, "tokenIssuedAt", "keepAliveAt"
      FROM ${numbers("account")}, "Account"`),
    insert(`
      INSERT INTO "AccountClaim" ("accountId", name, value, mode, source)
      SELECT numbers.id, name, replace(value::text, 'user0', 'user' || n)::jsonb, mode, source
      FROM ${numbers("account")}, "AccountClaim"`),
    insert(`
      INSERT INTO "Session" (id, "tokenHash", "userId", provider, "accountId", "providerSessionId", persistent,
        "authenticatedAt", "expiresAt")
      SELECT numbers.id, translate(encode(sha256(('seeded-session-' || n)::bytea), 'base64'), '+/=', '-_'),
        ${idOf("user")}, provider, ${idOf("account")}, numbers.id, persistent, now(), "expiresAt"
      FROM ${numbers("session")}, "Session"`),
  ]);
  await query(url, "VACUUM ANALYZE");
  await query(url, "CHECKPOINT");
}
