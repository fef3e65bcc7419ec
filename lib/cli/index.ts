import { existsSync } from "node:fs";
import { Command } from "commander";
import { explain } from "./explain";

/** A command's file is loaded only when it runs, or for the help. Each key is its command's name. */
const commands: Record<string, () => Promise<Command>> = {
  new: async () => (await import("./commands/new")).newProject,
  add: async () => (await import("./commands/add")).add,
  upgrade: async () => (await import("./commands/upgrade")).upgrade,
  dev: async () => (await import("./commands/dev")).dev,
  test: async () => (await import("./commands/dev")).test,
  "migrate:new": async () => (await import("./commands/dev")).newMigration,
  import: async () => (await import("./commands/import")).importCommand,
  job: async () => (await import("./commands/job")).job,
  events: async () => (await import("./commands/events")).events,
  migrate: async () => (await import("./commands/migrate")).migrate,
  sync: async () => (await import("./commands/sync")).sync,
  eject: async () => (await import("./commands/eject")).eject,
  site: async () => (await import("./commands/site")).site,
  user: async () => (await import("./commands/user")).user,
  key: async () => (await import("./commands/key")).key,
  "rotate-signing-key": async () => (await import("./commands/rotate-signing-key")).rotateSigningKeyCommand,
  worker: async () =>
    new Command("worker").description("run the jobs until stopped").action(async () => void (await import("./worker"))),
  run: async () => (await import("./commands/run")).run,
  rekey: async () => (await import("./commands/rekey")).rekey,
  doctor: async () => (await import("./commands/doctor")).doctor,
};

const available = Object.entries(commands);

// Only trouble is logged among a command's own output. The log reads this when a command loads it.
const runsApp = ["dev", "test", "worker"].includes(String(process.argv[2]));
if (!runsApp && (process.env.LOG_LEVEL || "info") === "info") process.env.LOG_LEVEL = "warn";

const program = new Command("lanyard").description("Looks after a Lanyard app.");

try {
  const isAsked = ([name]: [string, unknown]) => name === process.argv[2];
  // Some commands run outside a project, so the configuration is read only for a name that may be a feature's.
  if (!available.some(isAsked) && existsSync("lanyard.config.ts")) {
    available.push(...Object.entries(await (await import("@/lib/platform/features")).featureCommands()));
  }
  const asked = available.filter(isAsked);
  const usable = available.filter(([name]) => existsSync("lanyard.config.ts") || /^(new|add|upgrade)$/.test(name));
  for (const [, load] of asked.length > 0 ? asked : usable) program.addCommand(await load());
  await program.parseAsync();
} catch (error) {
  console.error(explain(error));
  process.exitCode = 1;
}
