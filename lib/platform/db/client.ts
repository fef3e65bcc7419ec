import { PrismaPg } from "@prisma/adapter-pg";
import type pg from "pg";
import { type Prisma, PrismaClient } from "#prisma-client";
import { schemaOf } from "@/lib/platform/config/database-schema";
import { perProcess } from "@/lib/platform/config/per-process";
import { settings } from "@/lib/platform/config/settings";
import { withAfterCommit } from "./after-commit";
import { pool, refreshPool } from "./pool";

export { pool };

/** The client inside `db().$transaction`. There, use only this one: a second connection may never come free. */
export type Transaction = Prisma.TransactionClient;

export const db = (): PrismaClient => perProcess("db", () => clientOn(pool()));

/** For leases and the saving of tokens, and nothing else. */
export const refreshDb = (): PrismaClient => perProcess("refresh db", () => clientOn(refreshPool()));

function clientOn(connections: pg.Pool): PrismaClient {
  return withAfterCommit(
    new PrismaClient({
      adapter: new PrismaPg(connections, { schema: schemaOf(settings().DATABASE_URL) }),
      transactionOptions: { maxWait: 10_000, timeout: 20_000 },
    }),
  );
}
