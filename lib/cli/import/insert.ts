import { Prisma } from "#prisma-client";
import type { Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";

type Inputs = {
  [Model in Prisma.ModelName]: Extract<
    NonNullable<Prisma.TypeMap["model"][Model]["operations"]["createMany"]["args"]>["data"],
    unknown[]
  >;
};

/**
 * `createMany` at a fraction of its cost: the rows travel as one JSON value. Only the database's own defaults apply,
 * and only to a column that no row names.
 */
export async function insert<Model extends Prisma.ModelName>(
  tx: Transaction,
  model: Model,
  rows: Inputs[Model],
  { skipDuplicates = false } = {},
): Promise<void> {
  if (rows.length === 0) return;
  const columns = Prisma.raw([...new Set(rows.flatMap(Object.keys))].map((name) => `"${name}"`).join());
  await tx.$executeRaw`
    INSERT INTO ${table(model)} (${columns})
    SELECT ${columns} FROM json_populate_recordset(NULL::${table(model)}, ${JSON.stringify(rows)}::json)
    ${Prisma.raw(skipDuplicates ? "ON CONFLICT DO NOTHING" : "")}`;
}
