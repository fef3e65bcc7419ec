// The packages that only development needs. They are optional peers, which a project lists as development dependencies.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { manifest } from "../cli/package";

/** For `lanyard dev`. */
export const localServices = ["@electric-sql/pglite", "maildev", "node-html-parser", "oidc-provider"];

/** For the SAML provider of `lanyard dev`, which starts only if they are there. The last two come with other packages. */
export const localSaml = ["@node-saml/node-saml", "@xmldom/xmldom", "@peculiar/x509", "xml-crypto"];

/** For `lanyard test` and lanyard/testing, beside the local services. */
export const testTools = ["@axe-core/playwright", "@playwright/test", "tough-cookie", "vitest"];

/** The versions that Lanyard is tested with, as a package.json lists them. */
export function versionsOf(names: string[]): Record<string, string> {
  const known = { ...manifest.dependencies, ...manifest.devDependencies };
  return Object.fromEntries(names.toSorted().map((name) => [name, String(known[name])]));
}

export function missingPackages(names: string[]): string[] {
  // Not `resolve`, which fails for a package that can only be imported.
  const folders = createRequire(import.meta.url).resolve.paths("lanyard") ?? [];
  return names.filter((name) => !folders.some((folder) => existsSync(join(folder, name))));
}

export const installArguments = (names: string[]) =>
  Object.entries(versionsOf(names))
    .map(([name, version]) => `"${name}@${version}"`)
    .join(" ");

export function requirePackages(names: string[]): void {
  const missing = missingPackages(names);
  if (missing.length === 0) return;
  throw new Error(
    `This needs packages that are not installed. Run: npm install --save-dev ${installArguments(missing)}`,
  );
}
