import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { mkdirSync, openSync, readFileSync, rmSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { join } from "node:path";
import { readEnvFiles } from "@/lib/dev/env-files";
import { freePort, loopback } from "@/lib/dev/ports";
import { program, stopProgram, waitForAnswer } from "@/lib/dev/programs";
import { forgetSettings, testSettings } from "@/lib/testing/settings";
import { type Cluster, startCluster } from "./cluster";

export const LOG_FOLDER = ".lanyard/bench";

/** Every app has this route of its own, which does nothing. */
export const EMPTY_ROUTE = "/api/empty";

export type Settings = Record<string, string>;
export type Server = {
  name: string;
  folder: string;
  url: string;
  port: number;
  settings: Settings;
  program: ChildProcess;
};

/** A cluster, and the programs and services that the measurement under way has started beside it. */
export class Lab {
  private stops: (() => unknown)[] = [];

  private constructor(
    readonly cluster: Cluster,
    /** Tiny runs, which show only that everything works. */
    readonly quick: boolean,
  ) {}

  /** Runs `use`, and then stops everything, also after a failure or Ctrl-C. */
  static async open(quick: boolean, use: (lab: Lab) => Promise<void>): Promise<void> {
    if (process.platform !== "linux") throw new Error("The benchmarks need Linux: they read /proc.");
    rmSync(LOG_FOLDER, { recursive: true, force: true });
    mkdirSync(LOG_FOLDER, { recursive: true, mode: 0o700 });
    const lab = new Lab(await startCluster(), quick);
    const interrupted = new Promise((_, reject) => {
      for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => reject(new Error("Interrupted.")));
      process.on("uncaughtException", reject);
    });
    const machine = `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB`;
    console.log(`\n${machine}, Node ${process.versions.node}, PostgreSQL ${lab.cluster.version}`);
    try {
      await Promise.race([use(lab), interrupted]);
    } catch (error) {
      console.error(error, `\nThe programs' logs are in ${LOG_FOLDER}.`);
      process.exitCode = 1;
    }
    await lab.clear();
    await lab.cluster.stop();
    process.exit();
  }

  /** Notes a service, to be stopped by `clear`. */
  keep<Service extends { stop(): unknown }>(service: Service): Service {
    this.stops.push(() => service.stop());
    return service;
  }

  async clear(): Promise<void> {
    for (const stop of this.stops.splice(0).reverse()) await stop();
  }

  /** Starts Node with these settings and none of the developer's. */
  startProgram(name: string, args: string[], settings: Settings, cwd = "."): ChildProcess {
    forgetSettings();
    const blanks = Object.fromEntries(Object.keys(readEnvFiles("production")).map((key) => [key, ""]));
    const log = openSync(`${LOG_FOLDER}/${name}.log`, "a");
    const env = { ...blanks, ...process.env, ...settings, NODE_ENV: "production" as const };
    const program = spawn(process.execPath, args, { cwd, env, stdio: ["ignore", log, log] });
    this.stops.push(() => program.kill("SIGKILL"));
    return program;
  }

  /** That folder's `npm run worker`, without npm, which a SIGKILL would end in its place. */
  startWorker(name: string, settings: Settings, folder = "."): ChildProcess {
    const script: string = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).scripts.worker;
    const args = script.replace(/^(exec )?node /, "").split(" ");
    const worker = this.startProgram(name, args, { AUTH_URL: testSettings.AUTH_URL, ...settings }, folder);
    return worker.once("exit", (code) => assert.ok(!code, `${name} has ended with the status ${code}.`));
  }

  /** `next start` on the build in `folder`: Lanyard's, or a peer's. By default its public URL is its own port. */
  async startServer(name: string, folder: string, given: Settings, wantedPort?: number): Promise<Server> {
    const server = this.launchServer(name, folder, given, wantedPort ?? (await freePort()));
    await waitForAnswer(server.program, `http://${loopback}:${server.port}${EMPTY_ROUTE}`);
    return server;
  }

  /** Ends a server's process and starts another in its place, without waiting for it. */
  async relaunch(server: Server, more: Settings = {}): Promise<void> {
    await stopProgram(server.program);
    Object.assign(server, this.launchServer(server.name, server.folder, { ...server.settings, ...more }, server.port));
  }

  /** The same, and waits until it answers. */
  async restart(server: Server, more?: Settings): Promise<void> {
    await this.relaunch(server, more);
    await waitForAnswer(server.program, `http://${loopback}:${server.port}${EMPTY_ROUTE}`);
  }

  private launchServer(name: string, folder: string, given: Settings, port: number): Server {
    const url = given.AUTH_URL ?? `http://localhost:${port}`;
    const settings = { ...given, AUTH_URL: url };
    const args = [program("next", folder), "start", "--hostname", loopback, "--port", String(port)];
    return { name, folder, url, port, settings, program: this.startProgram(name, args, settings, folder) };
  }
}
