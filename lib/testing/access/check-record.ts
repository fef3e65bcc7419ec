import { randomUUID } from "node:crypto";
import { schemaOf } from "@/lib/platform/config/database-schema";
import type { Role } from "@/lib/platform/config/declared";
import { settings } from "@/lib/platform/config/settings";
import { pool } from "@/lib/platform/db/client";
import { makeUpSession } from "@/lib/testing/made-up-user";
import type { Entry, Seed } from "./kinds";
import { type Answer, send, type Target } from "./send";

export const userWith = (role?: Role) => makeUpSession({ roles: role ? [role] : [] });

export async function seedRecord(seed: Seed, role?: Role) {
  const her = await userWith(role);
  const secret = `private-${randomUUID()}`;
  const seeded = Object.entries(await seed({ user: her.user, secret }));
  const fields = seeded.map(([field, value]) => [field, typeof value === "object" ? value : String(value)] as const);
  return { her, secret, fields: Object.fromEntries(fields) };
}

/** Seeds a record for one user, and asks for it as a stranger, as another user and as herself. Returns the problem. */
export async function checkRecord(target: Target, entry: Entry, seed: Seed) {
  const { name, role, kind } = entry;
  const { her, secret, fields } = await seedRecord(seed, role);
  const other = await userWith(role);
  const missing = [...name.matchAll(/(\w+)\]/g)].find(([, segment]) => !(String(segment) in fields));
  if (missing && !name.includes("#")) return `its seed returns no ${missing[1]}`;

  const ids = Object.values(fields).filter((value) => typeof value === "string");
  const stored = () => rowsWith(secret, ids);
  const before = await stored();
  const asStranger = await send(target, entry, { fields });
  const asOther = await send(target, entry, { fields, cookie: other.cookie });
  if (asStranger.text.includes(secret)) return "a stranger sees her record";
  if (asOther.text.includes(secret)) return "another user sees her record";
  if ((await stored()) !== before) return "someone else changes her record";
  if (!["user", "recent", "upload", "roles"].includes(kind)) return;

  // A refusal proves nothing if she gets the same one.
  const asHer = await send(target, entry, { fields, cookie: her.cookie });
  if (name.startsWith("GET ") && asOther.status < 300) return "another user is not refused";
  if (outcome(asHer) !== outcome(asOther) || (await stored()) !== before) return;
  return `she and another user get the same answer (${outcome(asHer)}). Check the owner, or seed every field`;
}

const outcome = ({ status, goesTo }: Answer) =>
  [status, goesTo?.pathname, goesTo?.searchParams.get("error")].filter(Boolean).join(" ");

/** Every row that holds the secret, or has one of these values as an id. The audit log may record a refusal. */
async function rowsWith(secret: string, ids: string[]) {
  const tables = await pool().query(
    `SELECT format('%I.%I', schemaname, tablename) AS name FROM pg_tables
     WHERE schemaname = $1 AND tablename NOT IN ('AuditEvent', 'Session')`,
    [schemaOf(settings().DATABASE_URL)],
  );
  const all = tables.rows.map(({ name }) => `SELECT to_jsonb(t) AS content FROM ${name} t`).join(" UNION ALL ");
  const { rows } = await pool().query(
    `SELECT content FROM (${all}) everything
     WHERE strpos(content::text, $1) > 0
        OR EXISTS (SELECT FROM jsonb_each_text(content) WHERE key ILIKE '%id' AND value = ANY($2))
     ORDER BY content`,
    [secret, ids],
  );
  return JSON.stringify(rows);
}
