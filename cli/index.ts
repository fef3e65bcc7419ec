import { Command } from "commander";
import { explain } from "./explain";

/** A command's file is loaded only when it runs, or for the help. Each key is its command's name. */
const commands: Record<string, () => Promise<Command>> = {
  import: async () => (await import("./commands/import")).importCommand,
  job: async () => (await import("./commands/job")).job,
  events: async () => (await import("./commands/events")).events,
  migrate: async () => (await import("./commands/migrate")).migrate,
  site: async () => (await import("./commands/site")).site,
  user: async () => (await import("./commands/user")).user,
  key: async () => (await import("./commands/key")).key,
  "rotate-signing-key": async () => (await import("./commands/rotate-signing-key")).rotateSigningKeyCommand,
  new: async () => (await import("./commands/new")).newProject,
  upgrade: async () => (await import("./commands/upgrade")).upgrade,
  rekey: async () => (await import("./commands/rekey")).rekey,
  doctor: async () => (await import("./commands/doctor")).doctor,
};

// Installed as a package, Lanyard has no database client yet, and can only start or upgrade a project.
const installed = import.meta.url.includes("/node_modules/");
const available = Object.entries(commands).filter(([name]) => !installed || name === "new" || name === "upgrade");

// Only trouble is logged among a command's own output. The log reads this when a command loads it.
if ((process.env.LOG_LEVEL || "info") === "info") process.env.LOG_LEVEL = "warn";

const program = new Command("lanyard").description("Looks after a Lanyard app.");
if (installed) program.addHelpText("after", "\nThe other commands work in a project's folder.").showHelpAfterError();

try {
  const isAsked = ([name]: [string, unknown]) => name === process.argv[2];
  // `new` and `upgrade` must run without the project's configuration, which says what features are on.
  if (!installed && !available.some(isAsked)) {
    available.push(...Object.entries(await (await import("@/lib/features")).featureCommands()));
  }
  const asked = available.filter(isAsked);
  for (const [, load] of asked.length > 0 ? asked : available) program.addCommand(await load());
  await program.parseAsync();
} catch (error) {
  console.error(explain(error));
  process.exitCode = 1;
}
