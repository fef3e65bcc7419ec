import { createHmac, hkdfSync } from "node:crypto";
import { settings } from "@/lib/platform/config/settings";
import { decrypt, encrypt } from "@/lib/platform/crypto/aes";
import { queryPrepared } from "@/lib/platform/db/prepared";
import { table } from "@/lib/platform/db/table";

/** One row of FormRecord. Its id and its key both come from `name`, so only who knows all of that can read it. */
export function formRecord<Data>(...name: unknown[]) {
  const seed = createHmac("sha256", settings().AUTH_SECRET[0]).update(JSON.stringify(name)).digest();
  const derive = (purpose: string) => Buffer.from(hkdfSync("sha256", seed, "", `lanyard form ${purpose}`, 32));
  const id = derive("id").toString("base64url");
  const key = derive("key");
  const records = table("FormRecord");

  return {
    /**
     * Adds the row with no data, unless it is there. Each call deletes more expired rows than it adds, so however many
     * requests come, the table holds little more than the rows that have not expired.
     */
    async claim(seconds: number): Promise<boolean> {
      const rows = await queryPrepared(
        `WITH swept AS (
           DELETE FROM ${records} WHERE id IN (
             SELECT id FROM ${records} WHERE "expiresAt" < now() AND id <> $1
             ORDER BY "expiresAt" LIMIT 2 FOR UPDATE SKIP LOCKED))
         INSERT INTO ${records} AS old (id, "expiresAt") VALUES ($1, now() + make_interval(secs => $2))
         ON CONFLICT (id) DO UPDATE SET data = NULL, "expiresAt" = excluded."expiresAt" WHERE old."expiresAt" < now()
         RETURNING 1`,
        [id, seconds],
      );
      return rows.length === 1;
    },

    async write(data: Data, seconds: number): Promise<void> {
      await queryPrepared(
        `INSERT INTO ${records} (id, data, "expiresAt") VALUES ($1, $2, now() + make_interval(secs => $3))
         ON CONFLICT (id) DO UPDATE SET data = excluded.data, "expiresAt" = excluded."expiresAt"`,
        [id, encrypt(key, JSON.stringify(data), id), seconds],
      );
    },

    async read(): Promise<Data | null> {
      const rows = await queryPrepared<{ data: string | null }>(
        `SELECT data FROM ${records} WHERE id = $1 AND "expiresAt" >= now()`,
        [id],
      );
      return JSON.parse(decrypt(key, rows[0]?.data ?? "", id) ?? "null");
    },

    async delete(): Promise<void> {
      await queryPrepared(`DELETE FROM ${records} WHERE id = $1`, [id]);
    },
  };
}
