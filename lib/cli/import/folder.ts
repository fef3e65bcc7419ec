import { readdir, stat } from "node:fs/promises";
import { basename, dirname, extname, join, parse } from "node:path";
import { readCsv } from "./read-csv";
import { readJson } from "./read-json";
import { readText } from "./read-text";
import type { Source } from "./source";

/** One file, which holds the table `users` whatever its name is, or else a folder. */
export async function openPath(path: string, users: string, encoding?: string): Promise<Source> {
  const found = await stat(path).catch(() => undefined);
  if (!found?.isFile()) return openFolder(path, encoding);
  return { ...(await openFolder(dirname(path), encoding)), names: [basename(path)], tableOf: () => users };
}

/** A folder with one CSV or JSON file for each table. */
export async function openFolder(folder: string, encoding?: string): Promise<Source> {
  const files = await readdir(folder).catch((error: NodeJS.ErrnoException) => {
    // A mistyped connection string holds a password.
    const shown = /[@=]/.test(folder) ? "The source" : folder;
    throw new Error(`${shown} is not a folder or a file that can be read (${error.code}), nor a postgres:// URL.`);
  });

  return {
    // Hidden files, and Excel's lock files, are not tables.
    names: files.filter((file) => !/^[.~]/.test(file)).sort(),
    // Tools add the schema before the name (dbo.AspNetUsers) and the time after it (AspNetUsers_202603011234).
    tableOf: (file) => parse(file).name.replace(/^.*\.|_\d{8,}$/g, ""),
    read(file, table, onColumn) {
      const open = () => readText(join(folder, file), encoding);
      if (/^\.(json|jsonl|ndjson)$/i.test(extname(file))) return readJson(file, open(), onColumn);
      if (table.onlyJson) throw new Error(`${file} is not JSON. ${table.onlyJson}`);
      if (/^\.(csv|tsv|txt)$/i.test(extname(file))) return readCsv(file, open, table, onColumn);
      throw new Error(`${file} is neither CSV nor JSON. Save it as one of them, and take this file out of the folder.`);
    },
    close: async () => {},
  };
}
