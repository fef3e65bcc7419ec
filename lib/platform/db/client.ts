import { PrismaPg } from "@prisma/adapter-pg";
import { type Prisma, PrismaClient } from "#prisma-client";
import { schemaOf } from "@/lib/platform/config/database-schema";
import { perProcess } from "@/lib/platform/config/per-process";
import { settings } from "@/lib/platform/config/settings";
import { withAfterCommit } from "./after-commit";
import { pool } from "./pool";

export { pool };

/** The client inside `db().$transaction`. There, use only this one: a second connection may never come free. */
export type Transaction = Prisma.TransactionClient;

export function db(): PrismaClient {
  return perProcess("db", () =>
    withAfterCommit(
      new PrismaClient({
        adapter: new PrismaPg(pool(), { schema: schemaOf(settings().DATABASE_URL) }),
        transactionOptions: { maxWait: 10_000, timeout: 20_000 },
      }),
    ),
  );
}
