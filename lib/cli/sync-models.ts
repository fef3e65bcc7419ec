// Copies Lanyard's models and migrations into a project that shares its database.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { missingMigrations, SHIPPED_PRISMA } from "@/lib/next/models";
import { readText } from "./project-files";

/** The owner's from the start: the generator, and the model of the GitHub example. */
const STARTERS = ["schema.prisma", "daily-figure.prisma"];

const BLOCK = /^(?:[ \t]*\/\/.*\n)*[ \t]*(?:model|enum|view)[ \t]+(\w+)[ \t]*\{.*\n((?:.*\n)*?)[ \t]*\}.*\n?/gm;

/** Returns the paths that it wrote. What the owner added to Lanyard's files, models and fields stays. */
export function syncModels(root: string): string[] {
  refuseClashes(root);
  const [ours, theirs, coming] = [shippedSchema(), readSchema(join(root, "prisma")), comingStatements(root)];

  const written: string[] = [];
  for (const [name, text] of ours) {
    const before = theirs.get(name) ?? "";
    const after = merge(text.replace(/^.* DailyFigure\[\]\n/m, ""), before, coming);
    if (squeezedLines(after).sort().join() === squeezedLines(before).sort().join()) continue;
    writeFileSync(join(root, "prisma/schema", name), after);
    written.push(`prisma/schema/${name}`);
  }
  for (const name of missingMigrations(root)) {
    cpSync(join(SHIPPED_PRISMA, "migrations", name), join(root, "prisma/migrations", name), { recursive: true });
    written.push(`prisma/migrations/${name}`);
  }
  return written;
}

/** Throws if a model or a field of the owner's has a name that Lanyard uses. */
export function refuseClashes(root: string): void {
  const ours = [...shippedSchema()].flatMap(([home, text]) => blocksIn(text).map((block) => ({ ...block, home })));
  const coming = comingStatements(root);
  for (const [file, text] of readSchema(join(root, "prisma"))) {
    for (const { name, entries } of blocksIn(text)) {
      const our = ours.find((block) => block.name === name);
      if (!our) continue;
      const has = `prisma/schema/${file} has ${name}`;
      // After a run that was interrupted, the project has our models without their migrations.
      const differing = our.entries.filter((entry) => !entries.some((own) => includesWords(own, entry))).map(keyOf);
      const about = coming.filter((sql) => /(?:CREATE|ALTER) (?:TABLE|TYPE) "(\w+)"/.exec(sql)?.[1] === name);
      if (differing.length > 0 && about.some((sql) => /CREATE (TABLE|TYPE)/.test(sql))) {
        throw new Error(`${has}, and Lanyard now has a model of that name. Rename yours and its table first.`);
      }
      if (our.home !== file) {
        throw new Error(
          `${has}, which Lanyard keeps in ${our.home}. Move it there if it is Lanyard's, or rename yours.`,
        );
      }
      const added: string[] = about.join().match(/(?<=ADD COLUMN\s+")\w+/g) ?? [];
      const taken = entries.map(keyOf).find((key) => added.includes(key) && differing.includes(key));
      if (taken) {
        throw new Error(
          `${has}.${taken}, and Lanyard now has a field of that name. Rename yours and its column first.`,
        );
      }
    }
  }
}

function readSchema(prisma: string): Map<string, string> {
  const names = readdirSync(join(prisma, "schema")).filter((name) => name.endsWith(".prisma"));
  return new Map(names.map((name) => [name, readText(join(prisma, "schema", name)).replaceAll("\r\n", "\n")]));
}

const shippedSchema = () => [...readSchema(SHIPPED_PRISMA)].filter(([name]) => !STARTERS.includes(name));

/** The SQL of the migrations that the project lacks. */
const comingStatements = (root: string) =>
  missingMigrations(root).flatMap((name) =>
    readFileSync(join(SHIPPED_PRISMA, "migrations", name, "migration.sql"), "utf8").split(";"),
  );

const blocksIn = (text: string) =>
  [...text.matchAll(BLOCK)].map(([whole, name = "", body = ""]) => ({ whole, name, entries: entriesOf(body) }));
const squeezedLines = (text: string) => text.split("\n").flatMap((line) => line.trim().replace(/\s+/g, " ") || []);

/** Our file, with the owner's fields at the end of our models, and the owner's models after them. */
function merge(ours: string, theirs: string, coming: string[]): string {
  const own = blocksIn(theirs);
  const merged = ours.replace(BLOCK, (whole: string, name: string, body: string) => {
    const entries = entriesOf(body);
    let [text, added] = [whole, ""];
    for (const entry of own.find((block) => block.name === name)?.entries ?? []) {
      const key = keyOf(entry);
      const our = entries.find((each) => keyOf(each) === key);
      if (!our) added += entry;
      if (!our || includesWords(our, entry)) continue;
      // A further attribute is the owner's, unless a migration of ours may be about to remove it.
      const isKept = includesWords(entry, our) && !coming.some((sql) => sql.includes(name) && sql.includes(key));
      if (isKept) text = text.replace(our, () => entry);
      else console.log(`${name}.${key} is as Lanyard has it. It was: ${wordsOf(entry).join(" ")}`);
    }
    return added ? text.replace(/^\}/m, () => `\n${added}}`) : text;
  });
  const names = blocksIn(ours).map(({ name }) => name);
  return [merged, ...own.filter(({ name }) => !names.includes(name)).map(({ whole }) => whole)].join("\n");
}

/** A block's fields and attributes, each with the comments above it. */
const entriesOf = (body: string): string[] => body.match(/^(?:[ \t]*\/\/.*\n)*[ \t]*[@\w].*\n/gm) ?? [];

const wordsOf = (entry: string): string[] => entry.replace(/\/\/.*/g, "").match(/\S+/g) ?? [];
const includesWords = (entry: string, other: string) => wordsOf(other).every((word) => wordsOf(entry).includes(word));

/** A field is known by its name, and an attribute of the block by all that it says. */
function keyOf(entry: string): string {
  const [first = "", ...rest] = wordsOf(entry);
  return first.startsWith("@@") ? first + rest.join("") : first;
}
