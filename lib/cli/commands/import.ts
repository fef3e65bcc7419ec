import { SingleBar } from "cli-progress";
import { Argument, Command, InvalidArgumentError, Option } from "commander";
import { aspnet } from "../import/aspnet";
import { auth0 } from "../import/auth0";
import { authjs } from "../import/authjs";
import { betterAuth } from "../import/better-auth";
import { clerk } from "../import/clerk";
import { firebase } from "../import/firebase";
import { importUsers } from "../import/import-users";
import type { ImportOptions } from "../import/person";
import { supabase } from "../import/supabase";

const formats = { aspnet, auth0, authjs, "better-auth": betterAuth, clerk, firebase, supabase };

type Pairs = Record<string, string>;
type Flags = Pick<ImportOptions, "dryRun" | "trustEmails" | "encoding" | "dateOrder" | "nobodyHas" | "verbose"> & {
  scheme?: Pairs;
  skipScheme?: Record<string, null>;
  column?: Pairs;
  table?: Pairs;
};

function addPair(text: string, earlier?: Pairs): Pairs {
  const [, name, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!name || !value) throw new InvalidArgumentError("Write it as old=new.");
  return { ...earlier, [name.trim()]: value.trim() };
}

function addSkipped(name: string, earlier?: Flags["skipScheme"]) {
  return { ...earlier, [name]: null };
}

function addName(name: string, earlier: string[] = []): string[] {
  return [...earlier, name];
}

function parseEncoding(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new InvalidArgumentError("No such encoding is known. Try windows-1252.");
  }
}

const FIELDS_AND_FILES = `
Fields for --column:
  name, givenName, familyName, image, createdAt, password, claim:<name>
  locked        locks the user, unless the value is empty or false
  lockedUntil   locks the user until that time
  active        locks the user, unless the value is true, a time, active, enabled or approved
  secondFactor  requires a second factor, if the value is true
  nothing       ignores the column

Files:
  Encoding  UTF-8 or UTF-16, with or without a byte order mark
  CSV       with a header, separated by commas, semicolons, tabs or bars
  JSON      a list of objects, alone or under one key, or one object on each line
  Names     in any letter case, with or without underscores
  Null      an empty value, and in CSV also NULL, null and \\N
  Booleans  1, t, true, y, yes, and their opposites
  Times     2026-03-21 14:34:56 +01:00, 21.03.2026, 3/21/2026 2:34 PM, Mar 21 2026, infinity,
            or seconds or milliseconds since 1970; a time without a zone is UTC

A postgres:// URL takes ?schema=<name>, and its password can come from PGPASSWORD.`;

export const importCommand = new Command("import")
  .description("bring users along from another product")
  .addArgument(new Argument("<format>", "the old app's kind").choices(Object.keys(formats)))
  .argument("<source>", "a folder with a CSV or JSON file for each table, one such file, or a postgres:// URL")
  .option("--dry-run", "report what would happen, and write nothing")
  .option("--trust-emails", "take unconfirmed addresses as proven")
  .option("--scheme <old=id>", "give the logins of a scheme to this provider (repeatable)", addPair)
  .option("--skip-scheme <old>", "leave the logins of a scheme behind (repeatable)", addSkipped)
  .option("--column <old=field>", "keep a user's column as a field, or as claim:<name> (repeatable)", addPair)
  .option("--table <usual=own>", "read a table under another name (repeatable)", addPair)
  .option(
    "--nobody-has <field>",
    "confirm that no user has a ban or second factor that the export cannot show (repeatable)",
    addName,
  )
  .option("--encoding <name>", "of files that are neither UTF-8 nor UTF-16", parseEncoding)
  .addOption(new Option("--date-order <order>", "how to read 01/02/2026").choices(["dmy", "mdy"]))
  .option("--verbose", "list every row under each note and problem")
  .addHelpText("after", FIELDS_AND_FILES)
  .action(async (format: keyof typeof formats, source: string, flags: Flags) => {
    const schemes = { ...flags.scheme, ...flags.skipScheme };
    const options = { ...flags, schemes, columns: flags.column, tables: flags.table, environment: process.env };

    // On standard error. Where that is no terminal, it prints a line every few seconds.
    const bar = new SingleBar({
      format: "[{bar}] {stage}",
      noTTYOutput: true,
      notTTYSchedule: 5_000,
      clearOnComplete: true,
    });
    bar.start(1, 0, { stage: "Starting" });
    const report = await importUsers(formats[format], source, options, (stage, done, total) => {
      const counts = [done, total ?? []].flat().map((amount) => amount.toLocaleString("en"));
      bar.update(total ? done / total : 0, { stage: `${stage}: ${counts.join(" of ")}` });
    }).finally(() => bar.stop());

    console.log(report.format(flags));
    if (report.problems.size > 0) process.exitCode = 1;
  });
