import { execFile, execFileSync } from "node:child_process";
import { chownSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { freePort, loopback } from "@/lib/dev/ports";
import { query } from "@/lib/platform/db/query";

export type Cluster = Awaited<ReturnType<typeof startCluster>>;

/** A PostgreSQL of our own in a temporary folder, so that nothing else uses it and it can be crashed. */
export async function startCluster() {
  const programs = findPrograms();
  const folder = mkdtempSync(join(tmpdir(), "lanyard-bench-"));
  const [data, log] = [join(folder, "data"), join(folder, "log")];
  // PostgreSQL refuses to run as root.
  const idOf = (flag: string) => Number(execFileSync("id", [flag, "postgres"]));
  const user = process.getuid?.() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  const run = (program: string, ...args: string[]) =>
    promisify(execFile)(join(programs, program), ["-D", data, ...args], { ...user, cwd: folder });

  const port = await freePort();
  const options = `-p ${port} -k ${folder} -c listen_addresses=${loopback} -c shared_buffers=2GB -c max_wal_size=8GB`;
  const start = () => run("pg_ctl", "start", "--wait", `--log=${log}`, `--options=${options}`);
  const halt = (mode: "fast" | "immediate") => run("pg_ctl", "stop", "--wait", `--mode=${mode}`);
  await run("initdb", "--username=postgres", "--auth=trust", "--encoding=UTF8", "--locale=C.UTF-8", "--no-sync");
  await start();

  const urlOf = (database: string) => `postgres://postgres@${loopback}:${port}/${database}`;
  let databases = 0;
  return {
    version: (await query(urlOf("postgres"), "SHOW server_version"))[0]?.server_version as string,
    pid: () => Number.parseInt(readFileSync(join(data, "postmaster.pid"), "utf8"), 10),
    log: () => readFileSync(log, "utf8"),
    start,
    halt,
    /** Makes an empty database, and gives its URL. */
    async createDatabase() {
      const name = `bench_${++databases}`;
      await query(urlOf("postgres"), `CREATE DATABASE ${name}`);
      return urlOf(name);
    },
    async stop() {
      await halt("immediate").catch(() => {});
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

function findPrograms(): string {
  const debian = "/usr/lib/postgresql";
  const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => Number(b) - Number(a)) : [];
  const folders = [...(process.env.PATH?.split(":") ?? []), ...versions.map((name) => join(debian, name, "bin"))];
  const found = folders.find((folder) => existsSync(join(folder, "initdb")));
  if (!found) throw new Error("The benchmarks need PostgreSQL's server. Install it, or put its `initdb` on PATH.");
  return found;
}
