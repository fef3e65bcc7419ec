/** The schema that a URL names with `?schema=`, as Prisma Migrate reads it. */
export function schemaOf(url: string): string {
  return new URL(url).searchParams.get("schema") || "public";
}

/** `direct` with the schema of `pooled`, unless it names one itself. A host's ready-made URLs name none. */
export function withSchemaOf(pooled: string, direct: string): string {
  if (!URL.canParse(pooled) || !URL.canParse(direct)) return direct;
  const url = new URL(direct);
  if (url.searchParams.has("schema") || schemaOf(pooled) === "public") return direct;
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
