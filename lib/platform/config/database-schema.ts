import manifest from "#owner/package.json" with { type: "json" };

/** Whether Lanyard's models are part of the owner's Prisma schema. */
export const isShared = Boolean((manifest as { lanyard?: { prismaClient?: string } }).lanyard?.prismaClient);

/** Where Lanyard's tables are. In a shared database, that is what the URL's `?schema=` says, as Prisma reads it. */
export function schemaOf(url: string): string {
  return isShared ? new URL(url).searchParams.get("schema") || "public" : "lanyard";
}

/** `direct` with the schema of `pooled`, unless it names one itself. A host's ready-made URLs name none. */
export function withSchemaOf(pooled: string, direct: string): string {
  if (!URL.canParse(pooled) || !URL.canParse(direct)) return direct;
  const url = new URL(direct);
  if (!isShared || url.searchParams.has("schema") || schemaOf(pooled) === "public") return direct;
  url.searchParams.set("schema", schemaOf(pooled));
  return url.href;
}

/** Prisma does not escape a quote in a schema's name, and PostgreSQL would cut a longer name short. */
export function schemaProblems({ DATABASE_URL = "", DIRECT_URL = "" }: Record<string, string>): string[] {
  if (!URL.canParse(DATABASE_URL)) return [];
  const schema = schemaOf(DATABASE_URL);
  if (/["\0]|^pg_/.test(schema) || Buffer.byteLength(schema) > 63) {
    return ["DATABASE_URL must name a schema of at most 63 bytes, with no double quote and no pg_ at its start."];
  }
  if (!URL.canParse(DIRECT_URL) || schemaOf(DIRECT_URL) === schema) return [];
  return ["DIRECT_URL names another schema than DATABASE_URL. Give both the same ?schema=."];
}
