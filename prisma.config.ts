import { defineConfig } from "prisma/config";
import { readEnvironment } from "./lib/platform/config/environment";

const { values, problems } = readEnvironment();

// `prisma generate` is part of the build, which needs no settings.
if (problems.length > 0 && !process.argv.includes("generate")) throw new Error(problems.join("\n"));

export default defineConfig({
  schema: "prisma/schema",
  migrations: { path: "prisma/migrations" },
  datasource: { url: values.DIRECT_URL ?? values.DATABASE_URL },
});
