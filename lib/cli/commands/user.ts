import { Command, InvalidArgumentError } from "commander";
import * as z from "zod";
import { explainRefusal, parseEventId, printJson, printPage } from "@/lib/cli/shared";
import { describeError } from "@/lib/platform/log/log";
import { findProvider } from "@/lib/providers/registry";
import { messages, t } from "@/lib/texts";
import * as administer from "@/lib/users/administer";
import { findActivity } from "@/lib/users/audit/activity";
import { findEventFilter, type TypedFilter } from "@/lib/users/audit/event-filter";
import { findEvents } from "@/lib/users/audit/find-events";
import { deleteUser } from "@/lib/users/delete";
import { findUserId } from "@/lib/users/find-user";
import { mergeUsers } from "@/lib/users/merge/merge";
import { findOldIssuers, moveIssuer } from "@/lib/users/move-issuer";
import { activeLock, findOverview } from "@/lib/users/overview";
import { searchUsers } from "@/lib/users/search";
import { invitationCommands } from "./invitations";

export const user = new Command("user").description("find users and change them, as /admin does");

const USER = "an id, an address or a user name";

async function requireUserId(who: string): Promise<string> {
  const id = await findUserId(who);
  if (id) return id;
  throw new Error(`No user has the id, address or user name "${who}". They must have signed in once.`);
}

function parseDay(text: string): string {
  if (z.iso.date().safeParse(text).success) return text;
  throw new InvalidArgumentError("Give a day as YYYY-MM-DD.");
}

/** A type that has no text may still be in the log, from a feature that is gone. */
async function checkType(type: string): Promise<void> {
  const known = Object.keys(messages.events).sort();
  if (known.includes(type) || (await findEvents({ type, limit: 1 })).events.length > 0) return;
  throw new Error(`No event has the type "${type}". The types are: ${known.join(", ")}.`);
}

function parseEnd(text: string): Date {
  const isTime = z.union([z.iso.date(), z.iso.datetime({ offset: true })]).safeParse(text).success;
  if (isTime && new Date(text) > new Date()) return new Date(text);
  throw new InvalidArgumentError("Give a time in the future, as YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ.");
}

function change(name: string, description: string): Command {
  return user.command(name).description(description).argument("<user>", USER);
}

/** The action of a command whose first argument is the user. `done` says what holds afterwards. */
function apply<Rest extends unknown[]>(
  make: (action: administer.AdminAction, ...rest: Rest) => Promise<administer.Changed>,
  done: NoInfer<(who: string, ...rest: Rest) => string>,
) {
  return async (who: string, ...rest: Rest) => {
    const result = await make({ userId: await requireUserId(who), actor: "cli" }, ...rest);
    if (result.ok) return console.log(`${result.unchanged ? "Nothing changed. " : ""}${done(who, ...rest)}`);
    throw new Error(result.cause ? describeError(result.cause) : explainRefusal(result));
  };
}

user
  .command("list")
  .description("list the newest users, or those that match")
  .argument("[text...]", "parts of a name, the start of an email address, an @domain, a user name or an id")
  .option("--role <role>", "only users with this role, given or mapped")
  .option("--locked", "only locked users")
  .option("--lacks-second-factor", "only users who must have a second factor and have none")
  .option("--provider <id>", "only users with an account there, or with a `password` or a `passkey`")
  .option("--after <place>", "the next page, as the page before names it")
  .action(async (words: string[], options: Parameters<typeof searchUsers>[1]) => {
    const { users, next } = await searchUsers(words.join(" "), options);
    const rows = users.map((each) => ({
      id: each.id,
      name: each.name,
      email: each.email,
      roles: [...each.roles, ...each.mappedRoles].join(", "),
      locked: activeLock(each) !== null,
      lastSignIn: each.lastSignInAt?.toISOString() ?? null,
    }));
    printPage(rows, next, t("admin.nobody"));
  });

user
  .command("show")
  .description("print a user's roles, claims, accounts and grant states, as JSON")
  .argument("<user>", USER)
  .action(async (who: string) => printJson(await findOverview(await requireUserId(who))));

for (const command of invitationCommands) user.addCommand(command);

change("add-role", "give a role; `add-role you@example.com Admin` makes the first administrator")
  .argument("<role>")
  .action(apply(administer.addRole, (who, role) => `${who} has the role ${role.trim()}.`));

change("remove-role", "take a role away")
  .argument("<role>")
  .action(apply(administer.removeRole, (who, role) => `Took the role ${role} from ${who}.`));

change("set-claim", "set an app claim")
  .argument("<name>")
  .argument("<value>", "JSON, or else text", administer.parseClaimValue)
  .action(
    apply(
      administer.changeClaim,
      (who, name, value) => `The claim ${name} of ${who} is ${value === null ? "not set" : JSON.stringify(value)}.`,
    ),
  );

change("remove-claim", "remove an app claim")
  .argument("<name>")
  .action(
    apply(
      (action, name: string) => administer.changeClaim(action, name, null),
      (who, name) => `The claim ${name} of ${who} is not set.`,
    ),
  );

type Lock = { until?: Date; reason?: string; revoke?: boolean };

change("lock", "end a user's sessions, refuse their sign-ins, and delete their keys, apps and sent invitations")
  .option("--until <time>", "when the lock ends by itself; keys, apps and invitations are then only paused", parseEnd)
  .option("--revoke", "with --until, delete them all the same")
  .option("--reason <text>", "a note for administrators, which the user never sees")
  .action(
    apply(
      (action, { until, reason, revoke }: Lock) => administer.lockUser(action, until, reason, { revoke }),
      (who, { until, revoke }) =>
        `${who} is signed out, and locked until ${until?.toISOString() ?? "someone unlocks them"}. ` +
        `Their API keys, apps and sent invitations are ${until && !revoke ? "paused until then" : "deleted"}.`,
    ),
  );

change("delete", "delete a user for good, and revoke their grants")
  .requiredOption("--yes", "says that you mean it")
  .action(
    apply(
      ({ userId, actor }) => deleteUser(userId, { actor }),
      (who) => `Deleted ${who}.`,
    ),
  );

user
  .command("merge")
  .description("give one user all that is another's, and delete that other; it cannot be undone")
  .argument("<from>", `the user who goes: ${USER}`)
  .argument("<into>", "the user who is kept")
  .option("--dry-run", "only print what would move, end and conflict")
  .action(async (from: string, into: string, { dryRun }: { dryRun?: boolean }) => {
    const result = await mergeUsers(await requireUserId(from), await requireUserId(into), { actor: "cli", dryRun });
    const { moved = {}, ended = {}, conflicts = [] } = result.report ?? {};
    for (const [table, count] of Object.entries(moved)) console.log(`Moves     ${table}: ${count}`);
    for (const [table, count] of Object.entries(ended)) console.log(`Ends      ${table}: ${count}`);
    for (const { table, reason } of conflicts) console.log(`Conflict  ${table}: ${t(`merge.conflicts.${reason}`)}`);
    if (result.ok) return console.log(dryRun ? "Nothing changed." : `Merged ${from} into ${into}.`);
    throw new Error(
      result.cause
        ? `${describeError(result.cause)} Nothing changed. Settle them in hooks.settleMerge.`
        : explainRefusal(result),
    );
  });

change("unlock", "lift a lock, and any pause after wrong guesses").action(
  apply(administer.unlockUser, (who) => `${who} is not locked, and has no pause after wrong guesses.`),
);
change("end-sessions", "sign a user out everywhere").action(
  apply(administer.signOutUser, (who) => `${who} is signed out everywhere.`),
);
change("reset-second-factor", "remove the authenticator app").action(
  apply(administer.removeSecondFactor, (who) => `Removed the authenticator app and the recovery codes of ${who}.`),
);
change("require-second-factor", "make a user set up a second factor at their next sign-in")
  .option("--off", "no longer require it of this user")
  .action(
    apply(
      (action, { off }: { off?: boolean }) => administer.changeSecondFactorRule(action, !off),
      (who, { off }) =>
        off ? `Only lanyard.config.ts can now require a second factor of ${who}.` : `${who} must have a second factor.`,
    ),
  );
change("reset-password", "mail the steps to choose a new password").action(
  apply(administer.askForReset, (who) => `Mailed ${who} the steps to choose a new password.`),
);

user
  .command("events")
  .description("print the newest 100 audit events, as JSON")
  .argument("[user]", USER)
  .option("--type <type>", "only this type, such as sign_in_refused")
  .option("--actor <actor>", "only what this user did, or `cli`, `service` or `system`")
  .option("--from <day>", "only events on this UTC day or later", parseDay)
  .option("--to <day>", "only events on this UTC day or earlier", parseDay)
  .option("--before <id>", "only events older than this one", parseEventId)
  .action(async (user: string | undefined, { before, ...typed }: TypedFilter & { before?: bigint }) => {
    if (typed.type !== undefined) await checkType(typed.type);
    const { filter, problem } = await findEventFilter({ ...typed, user });
    if (problem) throw new Error(t(`auditLog.problems.${problem.kind}`, { text: problem.text }));
    const { events } = await findEvents({ ...filter, before, limit: 100 });
    printJson(events);
  });

user
  .command("activity")
  .description("print sign-ins, failures and dead grants by method and day, as JSON")
  .action(async () => printJson(await findActivity()));

user
  .command("move-issuer")
  .description("move a provider's accounts to the issuer that its settings now name")
  .argument("<provider>", "the provider's id")
  .option("--from <issuer>", "the old issuer; without it, the old issuers are only listed")
  .action(async (id: string, { from }: { from?: string }) => {
    const provider = findProvider(id);
    if (!provider) throw new Error(`No provider has the id "${id}". Check its settings.`);
    if (from) {
      const moved = await moveIssuer(provider, from);
      if (moved === 0) throw new Error(`No account has the old issuer ${from}. Leave out --from for a list.`);
      return console.log(`Accounts moved to ${provider.issuer}: ${moved}.`);
    }
    const old = await findOldIssuers(provider);
    if (old.length === 0) return console.log(`Every account already has the issuer ${provider.issuer}.`);
    console.table(old);
    console.log(`If each subject is the same person at ${provider.issuer}, run this again with --from <issuer>.`);
  });
