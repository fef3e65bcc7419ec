import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { peersFor } from "@/lib/next/peers";
import { shippedRoutes } from "@/lib/next/routes";

const AT_ONCE = /^(?:import|export) (?!type )[^;=]*?"([^"]+)";/gm;
const EVER = /(?:^(?:import|export) (?!type )[^;=(]*?from |import\()"([^"]+)"/gm;

/** The packages that these files load, by default without an `import()`. */
function packagesOf(entries, imports = AT_ONCE) {
  const [files, packages] = [new Set(entries), new Set()];
  for (const file of files) {
    for (const [, name] of readFileSync(file, "utf8").matchAll(imports)) {
      const path = name.startsWith(".") ? join(dirname(file), name) : name.startsWith("@/") && name.slice(2);
      if (!path) packages.add(name);
      else {
        const candidates = ["", ".ts", ".tsx", "/index.ts"].map((ending) => path + ending);
        files.add(candidates.find((each) => existsSync(each) && statSync(each).isFile()));
      }
    }
  }
  return [...packages];
}

const ofFeatures = (name) => /^(oidc-provider|fetch-to-node|@modelcontextprotocol\/)/.test(name);

test("no page, route or entry point loads a package that only a feature needs", () => {
  const entries = [...shippedRoutes().map(({ file }) => file), "lib/next/start-server.ts", "lib/index.ts"];
  expect(packagesOf(entries).filter(ofFeatures)).toEqual([]);
  expect(packagesOf(["lib/features/oauth-server/client-endpoints.ts"])).toContain("oidc-provider");
});

test("only the OAuth server's routes lead a bundler to its optional peers", () => {
  const isPeer = (name) => peersFor({ features: ["oauthServer"] }).includes(name);
  const routes = shippedRoutes().filter(({ isPage, needs }) => isPage || !needs.includes("oauthServer"));
  const always = ["index.ts", "auth.ts", "ui/server.ts", "instrumentation.ts", "features/list.ts"];
  const entries = [...routes.map(({ file }) => file), ...always.map((file) => `lib/${file}`)];
  expect(packagesOf(entries, EVER).filter(isPeer)).toEqual([]);
  expect(packagesOf(["lib/features/oauth-server/routes.ts"], EVER)).toContain("oidc-provider");
});

test("a process loads no mail, queue or passkey library before it needs one", () => {
  const entries = ["lib/next/start-server.ts", "lib/pages/api/auth/session/route.ts", "lib/pages/sign-in/page.tsx"];
  // A session read imports each feature that is on.
  entries.push(
    ...readdirSync("lib/features")
      .map((name) => `lib/features/${name}/index.ts`)
      .filter(existsSync),
  );
  const isLarge = (name) =>
    /^(nodemailer|pg-boss|cron-parser|rate-limiter-flexible|@simplewebauthn\/server)/.test(name);
  expect(packagesOf(entries).filter(isLarge)).toEqual([]);
});

test("proxy.ts, which every first answer waits for, loads only Next.js", () => {
  expect(packagesOf(["lib/proxy.ts"]).filter((name) => !name.startsWith("#"))).toEqual(["next/server"]);
});
