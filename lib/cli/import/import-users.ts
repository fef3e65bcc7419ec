import { db } from "@/lib/platform/db/client";
import { isUniqueViolation } from "@/lib/platform/db/errors";
import { findProvider } from "@/lib/providers/registry";
import { audit } from "@/lib/users/audit/audit";
import { checkNobodyHas } from "./find-tables";
import { openPath } from "./folder";
import { BATCH_SIZE, type Entry, gather } from "./gather";
import type { Format, ImportOptions } from "./person";
import { type Holders, keysOf, plan, type Step } from "./plan";
import { openPostgres } from "./postgres";
import { checkMappedColumns } from "./profile";
import { type Candidate, readPeople } from "./read-people";
import { readTables } from "./read-tables";
import { Report } from "./report";
import type { RawRow } from "./row";
import type { Run } from "./run";
import { type Scratch, withScratch } from "./scratch";
import { Spool } from "./spool";
import { write } from "./write";

/** Brings the users of another app here. `from` is a folder, a file or a PostgreSQL URL. */
export async function importUsers(
  format: Format,
  from: string,
  options: ImportOptions = {},
  progress: Run["progress"] = () => {},
): Promise<Report> {
  checkMappedColumns(options);
  checkNobodyHas(format, options);
  for (const id of Object.values(options.schemes ?? {})) {
    if (id && !findProvider(id)) throw new Error(`--scheme names the provider "${id}", which is not set up.`);
  }
  // A database that is down, or not migrated, should say so before a long read.
  await db().importedUser.findFirst();

  const source = /^postgres(ql)?:\/\//.test(from)
    ? await openPostgres(from, format.schema)
    : await openPath(from, format.users.name, options.encoding);
  const report = new Report(options.verbose);
  const schemes = { ...format.schemes, ...options.schemes };
  const run: Run = { format, options: { ...options, schemes }, report, progress };
  const [pages, batches] = [new Spool<RawRow>(), new Spool<Entry>()];
  try {
    const tables = await readTables(run, source, pages).finally(source.close);
    const userCount = await gather(run, tables, batches);
    pages.remove();

    async function forEachBatch(settle: (batch: Candidate[]) => Promise<Step[]>) {
      for (let done = 0; done < userCount; done += BATCH_SIZE) {
        const batch = readPeople(run, tables, batches.read(done / BATCH_SIZE));
        for (const step of await settle(batch)) tally(report, step);
        progress("Users", Math.min(done + BATCH_SIZE, userCount), userCount);
      }
    }
    if (options.dryRun) await withScratch((scratch) => forEachBatch((batch) => rehearse(scratch, format.name, batch)));
    else await forEachBatch((batch) => save(format.name, batch));
  } finally {
    pages.remove();
    batches.remove();
  }

  if (!options.dryRun && report.users.new + report.users.extended > 0) {
    await audit({ type: "users_imported", actor: "cli", details: { source: format.name, ...report.users } });
  }
  return report;
}

/** A dry run writes no user, so it has to remember what its earlier batches took. */
function rehearse({ tx, change }: Scratch, source: string, batch: Candidate[]): Promise<Step[]> {
  return change(keysOf(batch), (taken: Holders) => plan(tx, source, batch, taken));
}

async function save(source: string, batch: Candidate[], triesLeft = 3): Promise<Step[]> {
  try {
    return await db().$transaction(
      async (tx) => {
        const steps = await plan(tx, source, batch);
        await write(tx, source, steps);
        return steps;
      },
      { timeout: 120_000 },
    );
  } catch (error) {
    // Somebody signed up between the check and the write. The next check names the conflict.
    if (isUniqueViolation(error) && triesLeft > 1) return save(source, batch, triesLeft - 1);
    throw error;
  }
}

function tally(report: Report, step: Step): void {
  report.users[step.kind]++;
  if (step.kind === "refused") report.problem(step.place, step.cause);
  if (step.kind !== "new" && step.kind !== "extended") return;

  const { person } = step;
  for (const [place, text] of step.notes) report.note(place, text);
  if (step.kind === "new" && person.email) {
    report.count(person.emailVerified ? "addresses, proven" : "addresses, as hints to be proven");
  }
  for (const login of person.logins) {
    report.count(`logins at ${login.provider}`);
    report.count("claims", login.claims.length);
    if (login.tokens?.access || login.tokens?.refresh) report.count(`grants at ${login.provider}`);
  }
  for (const role of person.roles) report.count(`with the role ${role}`);
  if (person.passwordHash) report.count("passwords");
  if (person.authenticatorApp) report.count("authenticator apps");
  if (person.lockedUntil) report.count("locks");
  report.count("claims", person.claims.length);
  report.count("memberships", person.memberships.length);
  report.count("passkeys", person.passkeys.length);
}
