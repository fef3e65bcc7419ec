import { execFile } from "node:child_process";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { query } from "@/lib/platform/db/query";
import { createTestDatabase } from "@/lib/testing/database";
import { tempFolder } from "@/tools/testing/folder";

test("in an app that keeps Lanyard's tables apart, a URL still leads to the old app's", async () => {
  const { url, stop } = await createTestDatabase({ migrated: false, plain: true });
  onTestFinished(stop);
  await query(url, "CREATE TABLE public.users (); CREATE SCHEMA old; CREATE TABLE old.people ()");
  const script = `
    import { openPostgres } from ${JSON.stringify(resolve("lib/cli/import/postgres.ts"))};
    import { schemaOf } from ${JSON.stringify(resolve("lib/platform/config/database-schema.ts"))};
    const url = new URL(process.argv[2]);
    console.log(schemaOf(url.href));
    for (const schema of ["", "old"]) {
      if (schema) url.searchParams.set("schema", schema);
      const source = await openPostgres(url.href);
      console.log(source.names.join());
      await source.close();
    }`;
  const cwd = tempFolder({ "package.json": "{}", "list.mjs": script });
  const command = ["--import", resolve("lib/cli/register.js"), "list.mjs", url];
  const { stdout } = await promisify(execFile)(process.execPath, command, { cwd });
  expect(stdout).toBe("lanyard\nusers\npeople\n");
});
