import { expect, onTestFinished, test } from "vitest";
import { tempFolder } from "@/tools/testing/folder";
import { strictSite, withLanyard } from ".";

test("the build knows whether the app has strictSite, also beside an env of its own", async () => {
  const before = process.cwd();
  const config = "export const config = {};";
  process.chdir(tempFolder({ "package.json": "{}", "app/page.tsx": "", "lanyard.config.ts": config }));
  onTestFinished(() => process.chdir(before));
  const envOf = async (own) => (await withLanyard(own)("phase-production-build", { defaultConfig: {} })).env;

  expect(await envOf({ ...strictSite, env: { SHOP: "maps" } })).toMatchObject({ SHOP: "maps", LANYARD_STRICT: "1" });
  expect(await envOf({})).toMatchObject({ LANYARD_STRICT: "" });
});
