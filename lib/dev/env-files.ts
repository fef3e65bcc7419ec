import { existsSync, readFileSync } from "node:fs";
import { parseEnv } from "node:util";

/** What the developer's `.env` files hold, for tests, which must not load them. */
export function readEnvFiles(mode: "development" | "production"): Record<string, string> {
  const files = [".env", `.env.${mode}`, ".env.local", `.env.${mode}.local`].filter(existsSync);
  return Object.assign({}, ...files.map((file) => parseEnv(readFileSync(file, "utf8").trim())));
}
