import { unstable_getResponseFromNextConfig as responseOf } from "next/experimental/testing/server";
import { expect, onTestFinished, test } from "vitest";
import { tempFolder } from "@/tools/testing/folder";
import { strictSite, withLanyard } from ".";
import { shippedRoutes } from "./routes";
import { headersFor } from "./strict-site";

test("the build knows whether the app has strictSite, also beside an env of its own", async () => {
  const before = process.cwd();
  const config = "export const config = {};";
  process.chdir(tempFolder({ "package.json": "{}", "app/page.tsx": "", "lanyard.config.ts": config }));
  onTestFinished(() => process.chdir(before));
  const envOf = async (own) => (await withLanyard(own)("phase-production-build", { defaultConfig: {} })).env;

  expect(await envOf({ ...strictSite, env: { SHOP: "maps" } })).toMatchObject({ SHOP: "maps", LANYARD_STRICT: "1" });
  expect(await envOf({})).toMatchObject({ LANYARD_STRICT: "" });
});

test("each of Lanyard's paths gets its headers, and no path beside them does", async () => {
  const paths = shippedRoutes().map(({ path }) => path);
  const nextConfig = { headers: async () => headersFor(paths) };
  const framing = async (path) =>
    (await responseOf({ url: `https://shop.example${path}`, nextConfig })).headers.get("x-frame-options");

  for (const path of paths)
    expect(await framing(path.replace(/\[\.{3}\w+\]/, "a/b").replace(/\[\w+\]/g, "x")), path).toBe("DENY");
  for (const path of ["/", "/admin/orders", "/users", "/users/x/orders", "/shop/sign-in", "/xwell-known/jwks.json"]) {
    expect(await framing(path), path).toBeNull();
  }
});
