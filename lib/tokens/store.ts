import type { Sql } from "@prisma/client/runtime/client";
import type pg from "pg";
import type { Prisma } from "#prisma-client";
import type { Transaction } from "@/lib/platform/db/client";
import { queryPrepared } from "@/lib/platform/db/prepared";
import { table } from "@/lib/platform/db/table";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import type { Tokens } from "@/lib/providers/oauth/token-endpoint";
import type { Grant } from "@/lib/tokens/accounts/grant";

/** The provider has `refused` a grant, its only token has `expired`, or its death is `inferred` from unknown words. */
export type DeathReason = "refused" | "expired" | "inferred";

/** A table of grants. Users' accounts are one, and a feature can bring another, which gets the same refresh code. */
export type GrantStore<Row extends Grant = Grant> = {
  /** The name of its Prisma model and of its table, which has the columns of `Grant`. */
  table: Prisma.ModelName;
  /** Adapts the provider to one grant. */
  providerFor?(provider: Provider, grant: Row): Provider;
  /** A refresh has been stored. */
  refreshed?(provider: Provider, grant: Row, tokens: Tokens): void;
  /** Runs in the transaction that marks a grant dead. `grant.deadAt` is set if this only confirms an inferred death. */
  died(tx: Transaction, provider: Provider, grant: Row, reason: DeathReason): Promise<void>;
};

type Where = { where: Pick<Prisma.AccountWhereInput, keyof Grant | "OR"> };
type Update = Where & { data: Pick<Prisma.AccountUpdateManyMutationInput, keyof Grant> };

type GrantRows = {
  findUnique(args: { where: { id: string } }): Promise<Grant | null>;
  findFirst(args: Where): Promise<Grant | null>;
  updateMany(args: Update): Promise<unknown>;
  updateManyAndReturn(args: Update): Promise<Grant[]>;
};

/** The store's Prisma model, as far as it is the same in every store. */
export function rowsOf(store: GrantStore, tx: Transaction): GrantRows {
  return Reflect.get(tx, store.table.charAt(0).toLowerCase() + store.table.slice(1));
}

/** The row that a statement returns. Each refresh sends two such, which take longer to plan than to run. */
export async function queryGrant<Row extends Grant>({ text, values }: Sql, connections?: pg.Pool) {
  const [row] = await queryPrepared<Row>(text, values, connections);
  // `pg` gives a bigint as text.
  return row && { ...row, expires_at: row.expires_at === null ? null : BigInt(row.expires_at) };
}

/** The grant as it is now. Nobody else changes it until the transaction ends. */
export async function lockGrant(store: GrantStore, tx: Transaction, id: string): Promise<Grant | undefined> {
  const [grant] = await tx.$queryRaw<Grant[]>`SELECT * FROM ${table(store.table)} WHERE id = ${id} FOR NO KEY UPDATE`;
  return grant;
}
