import { db } from "@/lib/platform/db/client";
import { isUniqueViolation } from "@/lib/platform/db/errors";
import { findProvider } from "@/lib/providers/registry";
import { audit } from "@/lib/users/audit/audit";
import { openPath } from "./folder";
import { BATCH_SIZE, type Entry, gather, type Run } from "./gather";
import type { Format, ImportOptions } from "./person";
import { type Holders, plan, type Step } from "./plan";
import { openPostgres } from "./postgres";
import { checkMappedColumns } from "./profile";
import { type Candidate, readPeople } from "./read-people";
import { Report } from "./report";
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
  for (const id of Object.values(options.schemes ?? {})) {
    if (id && !findProvider(id)) throw new Error(`--scheme names the provider "${id}", which is not set up.`);
  }
  // A database that is down, or not migrated, should say so before a long read.
  await db().importedUser.findFirst();

  const source = /^postgres(ql)?:\/\//.test(from)
    ? await openPostgres(from, format.schema)
    : await openPath(from, format.users.name, options.encoding);
  const [report, spool] = [new Report(), new Spool<Entry>()];
  if (format.caution) report.note(format.users.name, format.caution);
  const schemes = { ...format.schemes, ...options.schemes };
  const run: Run = { format, source, options: { ...options, schemes }, report, spool, progress };
  try {
    const gathered = await gather(run).finally(source.close);
    const unwritten: Holders = new Map();
    for (let done = 0; done < gathered.userCount; done += BATCH_SIZE) {
      const batch = readPeople(run, gathered, spool.read(done / BATCH_SIZE));
      const steps = options.dryRun ? await plan(db(), format.name, batch, unwritten) : await save(format.name, batch);
      for (const step of steps) tally(report, step);
      progress("Users", Math.min(done + BATCH_SIZE, gathered.userCount), gathered.userCount);
    }
  } finally {
    spool.remove();
  }

  if (!options.dryRun && report.users.new + report.users.extended > 0) {
    await audit({ type: "users_imported", actor: "cli", details: { source: format.name, ...report.users } });
  }
  return report;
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
