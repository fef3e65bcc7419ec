import { existsSync, readFileSync } from "node:fs";
import * as imported from "@next/env";
import * as z from "zod";

// It is CommonJS, whose names Node gives only under `default`.
const nextEnv = (imported as { default?: typeof imported }).default ?? imported;

export const devSettingsFile = ".lanyard/settings.json";

/** A command in another terminal, while `npm run dev` runs. */
const isBesideDev = () => !process.env.NODE_ENV && existsSync(/* turbopackIgnore: true */ devSettingsFile);

export const ownMode = () => (process.env.NODE_ENV === "development" || isBesideDev() ? "development" : "production");

/**
 * Adds the `.env` files to `process.env`, as Next.js does, and names each setting that this has cut short. Tests set
 * `LANYARD_ENV_FILES=off`, so that a developer's own settings never reach them.
 */
export function loadEnvFiles(isSetting: (name: string) => boolean): string[] {
  if (process.env.LANYARD_ENV_FILES === "off") return [];
  const { loadedEnvFiles } = nextEnv.loadEnvConfig(process.cwd(), ownMode() === "development");
  if (isBesideDev()) joinDev();
  return loadedEnvFiles.flatMap(({ path, contents }) => {
    if (!isUtf8Text(contents)) return `${path} is not UTF-8 text. Save it as UTF-8.`;
    return [...contents.matchAll(/^\s*(?:export\s+)?(\w+)[ \t]*=(.*)/gm)].flatMap(([, name = "", written = ""]) => {
      const fault = isSetting(name) && faultOf(name, written);
      return fault ? `${name} in ${path} ${fault}` : [];
    });
  });
}

export const isUtf8Text = (decoded: string) => !/[\0\ufffd]/.test(decoded);

function faultOf(name: string, written: string): string | undefined {
  const given = nextEnv.initialEnv?.[name];
  if (given?.includes("$") && given !== process.env[name]) {
    return "is in the environment too, where Next.js then cuts it short at its $. Remove it from the file.";
  }
  const quoted = /^\s*(["'`]).*?\1(?=\s*(#|$))/.exec(written)?.[0];
  const value = quoted ?? written.replace(/\s#(\s.*)?$|^\s+#.*/, "");
  if (!quoted && value.includes("#")) {
    return 'has a #, which cuts it short. Put the value in quotes, write each $ as \\$, and start a comment with " # ".';
  }
  if (
    [...value.matchAll(/(?<!\\)\$\{?(\w+)/g)].some(([, other = ""]) => !/^[A-Z]/.test(other) || !process.env[other])
  ) {
    return `has a $, which Next.js takes for a variable, in quotes too. Write it as \\$, or as \${NAME} for one that is set.`;
  }
  if (/^\s*[“”„‘’]/.test(value)) return 'is in curly quotes. Use straight ones (").';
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
