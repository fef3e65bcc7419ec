type Variables = Record<string, string | undefined>;

/** Our settings, from the variables that Vercel and its PostgreSQL integrations set. */
export function vercelSettings(given: Variables): Record<string, string> {
  const host =
    given.VERCEL_ENV === "production"
      ? given.VERCEL_PROJECT_PRODUCTION_URL
      : (given.VERCEL_BRANCH_URL ?? given.VERCEL_URL);
  // Production names its base path in AUTH_URL, where the commands find it too. A preview has no fixed URL to name.
  const basePath = given.VERCEL_ENV === "production" ? "" : (process.env.LANYARD_BASE_PATH ?? "");
  const [pooled, direct] = databaseUrls(given);
  const settings = {
    AUTH_URL: given.AUTH_URL ?? (host && `https://${host}${basePath}`),
    DATABASE_URL: pooled,
    DIRECT_URL: given.DIRECT_URL ?? direct,
  };
  return Object.fromEntries(Object.entries(settings).flatMap(([name, value]) => (value ? [[name, value]] : [])));
}

// Taken in pairs, so that the app and its migrations never use the databases of two integrations.
function databaseUrls(given: Variables) {
  if (given.DATABASE_URL_POOLED) return [given.DATABASE_URL_POOLED, given.DATABASE_URL]; // Prisma Postgres
  if (given.DATABASE_URL) return [given.DATABASE_URL, given.DATABASE_URL_UNPOOLED]; // Neon, or the owner's own
  return [given.POSTGRES_URL, given.POSTGRES_URL_NON_POOLING]; // Supabase
}
