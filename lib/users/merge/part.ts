import type { User } from "#prisma-client";
import type { Result } from "@/lib/http/refusal";
import type { Transaction } from "@/lib/platform/db/client";

/** Numbers of rows, by table. */
export type Counts = Record<string, number>;

/** A merge under way. Both users' rows are locked. */
export type Merge = {
  from: User;
  into: User;
  /** Set if the user asks for it themselves: the account by which they have proved to be `from`. */
  provedAccountId?: string;
};

/** What the engine or a feature does about its own tables in a merge. */
export type MergePart = {
  /** The foreign keys that it answers for, as `Table.column`. The merge takes any other for the app's own. */
  references: string[];
  /** Gives `into` what they are to have, and deletes nothing: what stays with `from` goes with them. */
  move?(tx: Transaction, merge: Merge): Promise<Result<{ moved: Counts }>>;
};
