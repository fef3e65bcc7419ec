import { existsSync, readFileSync, statSync } from "node:fs";
import * as z from "zod";
import { parseEnv } from "./env-syntax";

export const devSettingsFile = ".lanyard/settings.json";

/** A command in another terminal, while `npm run dev` runs. */
const isBesideDev = () => !process.env.NODE_ENV && existsSync(/* turbopackIgnore: true */ devSettingsFile);

export const ownMode = () => (process.env.NODE_ENV === "development" || isBesideDev() ? "development" : "production");

/** Reads the `.env` files that Next.js reads, in its order, and changes nothing. A line with a problem gives no value. */
export function readEnvFiles(mode = ownMode()) {
  let values: Record<string, string> = {};
  const problems: string[] = [];
  for (const file of [`.env.${mode}.local`, ".env.local", `.env.${mode}`, ".env"]) {
    if (!statSync(/* turbopackIgnore: true */ file, { throwIfNoEntry: false })?.isFile()) continue;
    const read = readTextFile(file);
    if ("fault" in read) {
      problems.push(`${file} ${read.fault}`);
      continue;
    }
    const parsed = parseEnv(read.text, { ...values, ...process.env });
    values = { ...parsed.values, ...values };
    problems.push(...parsed.problems.map((problem) => `${file}, ${problem}`));
  }
  return { values, problems };
}

/**
 * Adds the `.env` files to `process.env`, where what is already set wins, and returns what is wrong with them.
 * Tests set `LANYARD_ENV_FILES=off`, so that a developer's own settings never reach them.
 */
export function loadEnvFile(): string[] {
  if (process.env.LANYARD_ENV_FILES === "off") return [];
  const { values, problems } = readEnvFiles();
  for (const [name, value] of Object.entries(values)) {
    process.env[name] ??= value;
    if (isCutByNext(process.env[name], value)) {
      problems.push(`${name} has a $, at which Next.js cuts it short while a .env file names it too. Remove it there.`);
    }
  }
  if (isBesideDev()) joinDev();
  return problems;
}

/** Next.js expands a variable of the environment too, if a file names it. In its own process that has happened by now. */
function isCutByNext(given: string, inFile: string): boolean {
  const willBeCut = given !== inFile && /(?<!\\)\$\{?\w/.test(given);
  return willBeCut || (given !== "" && inFile.startsWith(`${given}$`));
}

/** Takes the settings that `npm run dev` made, unless this command names another database. */
function joinDev() {
  const text = readFileSync(/* turbopackIgnore: true */ devSettingsFile, "utf8");
  const settings = z.record(z.string(), z.string()).parse(JSON.parse(text));
  const { DATABASE_URL, DATABASE_URL_FILE, DIRECT_URL } = process.env;
  const own = DATABASE_URL || DATABASE_URL_FILE || DIRECT_URL;
  if (own && own !== settings.DATABASE_URL) return;
  for (const [name, value] of Object.entries(settings)) process.env[name] ||= value;
}

/** Reads UTF-8, or the UTF-16 that Windows PowerShell's `>` writes, without a byte order mark. */
export function readTextFile(path: string): { text: string } | { fault: string } {
  let bytes: Buffer;
  try {
    bytes = readFileSync(/* turbopackIgnore: true */ path);
  } catch (error) {
    return { fault: `cannot be read (${(error as NodeJS.ErrnoException).code}). Check its path and permissions.` };
  }
  const notText = { fault: "is not UTF-8 text. Save it as UTF-8." };
  try {
    const text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
    return text.includes("\0") ? notText : { text };
  } catch {
    return notText;
  }
}

/** By a file's first two bytes. */
export function encodingOf([first, second]: Buffer) {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}
