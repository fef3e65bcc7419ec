import { readEnvironment } from "@/lib/platform/config/environment";
import { startNode, stopProgram } from "./programs";

export type Step = [title: string, start: (run: Run) => unknown];

/** One `npm run dev`: what its steps have set up so far, and how to take that down again. */
export class Run {
  /** The developer's own settings, from the shell and the `.env` files. */
  readonly given: Record<string, string>;
  /** The settings that the steps made. */
  readonly made: Record<string, string> = {};
  /** What to print once all is up, by label. */
  readonly links: Record<string, string> = {};

  // Programs read `.env` themselves. Handed its values as well, Next.js would expand a `\$` in them a second time.
  private readonly shell = { ...Object.assign(process.env, { NODE_ENV: "development" }) };
  private readonly stops: (() => unknown)[] = [];
  private readonly problems: string[];
  private readonly ending = new AbortController();

  constructor() {
    ({ values: this.given, problems: this.problems } = readEnvironment());
  }

  /** A setting that an earlier step, or the developer, has set. */
  setting(name: string) {
    const value = this.made[name] ?? this.given[name];
    if (!value) throw new Error(`${name} is not set.`);
    return value;
  }

  /** Sets those of these settings that the developer has not. */
  offer(settings: Record<string, string>) {
    for (const [name, value] of Object.entries(settings)) if (!this.given[name]) this.made[name] = value;
  }

  onStop(stop: () => unknown) {
    this.stops.push(stop);
  }

  /** What a program needs to have the settings so far. */
  environment() {
    return { ...this.shell, ...this.made };
  }

  /** Starts a Node program with the settings so far. When it ends, so does the run. */
  startProgram(name: string, args: string[]) {
    const program = startNode(args, this.environment());
    // Ctrl-C reaches every process at once, and ours may hear of it last.
    program.on("exit", () => setTimeout(() => this.end(`${name} stopped.`), 100));
    this.ending.signal.addEventListener("abort", () => program.kill());
    this.onStop(() => stopProgram(program));
    return program;
  }

  /** Takes the steps in order, waits for Ctrl-C or a failure, and stops what they started, last first. */
  async take(steps: Step[]) {
    const { signal } = this.ending;
    const ended = new Promise((resolve) => signal.addEventListener("abort", resolve));
    for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => this.end());

    try {
      if (this.problems.length > 0) throw new Error(["Fix these settings:", ...this.problems].join("\n  - "));
      for (const [index, [title, start]] of steps.entries()) {
        signal.throwIfAborted();
        console.log(`[${index + 1}/${steps.length}] ${title}`);
        await start(this);
      }
      signal.throwIfAborted();
      const links = Object.entries(this.links).map(([label, url]) => `  ${label.padEnd(17)}${url}`);
      console.log(`\nLanyard is ready. Ctrl-C stops everything.\n\n${links.join("\n")}\n`);
    } catch (error) {
      this.end(error instanceof Error ? error.message : String(error));
    }

    await ended;
    for (const stop of this.stops.reverse()) await Promise.resolve().then(stop).catch(console.error);
    process.exit();
  }

  private end(failure?: string) {
    if (this.ending.signal.aborted) return;
    if (failure) {
      console.error(`\n${failure}`);
      process.exitCode = 1;
    }
    this.ending.abort();
  }
}
