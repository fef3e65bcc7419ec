// Copies Lanyard's models and migrations into a project that shares its database.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { missingMigrations, SHIPPED_PRISMA } from "@/lib/next/models";

/** The owner's from the start: the generator, and the model of the GitHub example. */
const STARTERS = ["schema.prisma", "daily-figure.prisma"];

const BLOCK = /^(?:\/\/.*\n)*(?:model|enum|view) +(\w+) *\{.*\n((?:.*\n)*?)\}.*\n?/gm;

/** Returns the paths that it wrote. What the owner added to Lanyard's files and models stays. */
export function syncModels(root: string, shipped = SHIPPED_PRISMA): string[] {
  const ours = readSchema(shipped);
  for (const name of STARTERS) ours.delete(name);
  const theirs = readSchema(join(root, "prisma"));
  refuseClashes(ours, theirs);

  const written: string[] = [];
  for (const [name, text] of ours) {
    const before = theirs.get(name) ?? "";
    const after = merge(text.replace(/^.* DailyFigure\[\]\n/m, ""), before, [...ours.values()].join("\n"));
    if (squeezedLines(after).sort().join() === squeezedLines(before).sort().join()) continue;
    writeFileSync(join(root, "prisma/schema", name), after);
    written.push(`prisma/schema/${name}`);
  }
  for (const name of missingMigrations(root)) {
    cpSync(join(shipped, "migrations", name), join(root, "prisma/migrations", name), { recursive: true });
    written.push(`prisma/migrations/${name}`);
  }
  return written;
}

function readSchema(prisma: string): Map<string, string> {
  const names = readdirSync(join(prisma, "schema")).filter((name) => name.endsWith(".prisma"));
  const read = (name: string) => new TextDecoder().decode(readFileSync(join(prisma, "schema", name)));
  return new Map(names.map((name) => [name, read(name).replaceAll("\r\n", "\n")]));
}

const blocksIn = (text: string) => [...text.matchAll(BLOCK)].map(([whole, name, body = ""]) => ({ whole, name, body }));

const squeezedLines = (text: string) => text.split("\n").flatMap((line) => line.trim().replace(/\s+/g, " ") || []);

function refuseClashes(ours: Map<string, string>, theirs: Map<string, string>): void {
  for (const [file, text] of theirs) {
    for (const { name } of blocksIn(text)) {
      const [home] = [...ours].find(([, each]) => blocksIn(each).some((block) => block.name === name)) ?? [file];
      if (home === file) continue;
      throw new Error(
        `prisma/schema/${file} has ${name}, which Lanyard keeps in ${home}. Move it there if it is Lanyard's, or rename yours.`,
      );
    }
  }
}

/** Our file, with the owner's fields at the end of our models, and the owner's models after them. */
function merge(ours: string, theirs: string, allOurs: string): string {
  const own = blocksIn(theirs);
  const merged = ours.replace(BLOCK, (whole, name, body) => {
    const known = entriesOf(body).map(keyOf);
    const added = entriesOf(own.find((block) => block.name === name)?.body ?? "").filter(
      (entry) => !known.includes(keyOf(entry)),
    );
    return added.length > 0 ? whole.replace(/^\}/m, () => `\n${added.join("")}}`) : whole;
  });
  const names = blocksIn(allOurs).map(({ name }) => name);
  return [merged, ...own.filter(({ name }) => !names.includes(name)).map(({ whole }) => whole)].join("\n");
}

/** A block's fields and attributes, each with the comments above it. */
const entriesOf = (body: string): string[] => body.match(/^(?:[ \t]*\/\/.*\n)*[ \t]*[@\w].*\n/gm) ?? [];

/** A field is known by its name, and an attribute of the block by all that it says. */
function keyOf(entry: string): string {
  const line = entry.replace(/\/\/.*/g, "").trim();
  return line.startsWith("@@") ? line.replace(/\s/g, "") : line.replace(/\s.*/, "");
}
