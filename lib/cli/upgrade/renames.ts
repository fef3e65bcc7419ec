// The paths and the colours that had other names in 0.2.0.

/** Not `npx lanyard`, which keeps SIGTERM from the worker, and would look on a registry if Lanyard were missing. */
export const COMMAND = "node_modules/lanyard/lib/cli/lanyard.js";

const SCRIPTS = { "cli/worker": "worker", "dev/start": "dev", "dev/test": "test", "dev/new-migration": "migrate:new" };

/** In a shell's line, or in a list of arguments as a Dockerfile has it. */
export function renamePaths(text: string): string {
  const script = new RegExp(
    `(?:--import([ =]|", ?")tsx\\1|(?<runner>(?:npx )?\\btsx ))((?:[\\w./-]*/)?)(${Object.keys(SCRIPTS).join("|")})\\.ts`,
    "g",
  );
  return (
    text
      .replaceAll("lib/db/generated", "prisma/generated")
      .replaceAll("node dev/install.js && ", "")
      .replace(/(?<!lanyard\/lib\/)\bcli\/lanyard\.js/g, COMMAND)
      .replace(/--import=tsx /g, "--import tsx ")
      .replace(
        script,
        (_whole, gap = " ", runner, folder, name: keyof typeof SCRIPTS) =>
          `${runner ? "node " : ""}${folder}${COMMAND}${gap}${SCRIPTS[name]}`,
      )
      // tsx alone does not let Lanyard reach lanyard.config.ts.
      .replace(/(?:\bnode --import |\bnpx |(?<=&& |: "|run: ))tsx (?=[\w./][\w./-]*\.m?ts\b)/g, `node ${COMMAND} run `)
  );
}

const COLOURS = {
  "on-accent": "accent-foreground",
  "accent-soft": "accent",
  page: "background",
  surface: "card",
  subtle: "muted",
  line: "border",
  edge: "input",
  ink: "foreground",
  danger: "destructive",
  "danger-soft": "destructive/10",
};

const BORDER = "border(?:-[xysetrbl])?";
const ANY = `bg|text|${BORDER}|outline|ring|ring-offset|divide|decoration|shadow|fill|stroke|caret|accent|placeholder|from|via|to`;

const classes = [
  // These two are pale backgrounds in shadcn/ui, and keep their names there.
  ["text", "muted", "muted-foreground"],
  [`text|${BORDER}|outline`, "accent", "primary"],
  ...Object.entries(COLOURS).map(([old, now]) => [ANY, old, now]),
] as [string, string, string][];

/** A colour that `ownStyles` defines is the owner's, and keeps its name. */
export function renameColours(source: string, ownStyles: string): string {
  let text = source;
  for (const [uses, old, now] of classes) {
    if (ownStyles.includes(`--color-${old}:`) && old in COLOURS) continue;
    const name = new RegExp(`(?<=[\\s"'\`:!](?:${uses})-)${old}(?=[\\s"'\`;!]|/[\\d[])`, "g");
    text = text.replace(name, now);
    if (old in COLOURS && !now.includes("/")) text = text.replaceAll(`var(--color-${old})`, `var(--${now})`);
  }
  return text;
}
