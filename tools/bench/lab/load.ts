import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Lab, Server } from "./lab";

export type Load = { clients: number; seconds?: number; count?: number };

/** `ms` is the median time of one operation. The last three are processor time for each, in ms. */
export type Sample = { rate: number; ms: number; p99: number; app: number; database: number; driver: number };

/** One thing to measure. `run` throws if the answer is wrong. */
export type Work = { server: Server; run(turn: number): Promise<unknown> };

let turns = 0;

/** Keeps `clients` operations under way, until the time is up or the count is reached. */
export async function drive(lab: Lab, { server, run }: Work, { clients, seconds = 300, count = Infinity }: Load) {
  const readClocks = () => ({
    app: processorMs(server.program.pid),
    database: processorMs(lab.cluster.pid(), { withChildren: true }),
    driver: processorMs(process.pid),
  });
  const before = readClocks();
  const times: number[] = [];
  const start = performance.now();
  let started = 0;

  async function client() {
    for (let at = start; at < start + seconds * 1000 && started++ < count; at = performance.now()) {
      await run(turns++);
      times.push(performance.now() - at);
    }
  }
  await Promise.all(Array.from({ length: clients }, client));

  const rate = (times.length * 1000) / (performance.now() - start);
  const after = readClocks();
  const each = (part: keyof typeof before) => (after[part] - before[part]) / times.length;
  const spent = { app: each("app"), database: each("database"), driver: each("driver") };
  return { rate, ms: quantile(times, 0.5), p99: quantile(times, 0.99), ...spent } satisfies Sample;
}

/** Warms each up, then gives each a turn in every round, so that a slow moment of the machine meets them all. */
export async function interleave(lab: Lab, works: Work[], load: Load & { rounds: number; warmUp: number }) {
  const { rounds, warmUp, ...each } = lab.quick ? { ...load, rounds: 1, warmUp: 10, seconds: 0.3 } : load;
  for (const work of works) await drive(lab, work, { clients: each.clients, count: warmUp });
  const samples = works.map((): Sample[] => []);
  for (let round = 0; round < rounds; round++) {
    const order = [...works.entries()];
    for (const [index, work] of round % 2 ? order.reverse() : order) samples[index]?.push(await drive(lab, work, each));
  }
  return samples.map(summarize);
}

export type Summary = ReturnType<typeof summarize>;

/** The median of each figure, and the rates of the slowest and the fastest round. */
function summarize(samples: Sample[]) {
  const at = (figure: keyof Sample, share = 0.5) =>
    quantile(
      samples.map((sample) => sample[figure]),
      share,
    );
  const spent = { app: at("app"), database: at("database"), driver: at("driver") };
  return { rate: at("rate"), slowest: at("rate", 0), fastest: at("rate", 1), ms: at("ms"), p99: at("p99"), ...spent };
}

export function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * share)] ?? Number.NaN;
}

/** Waits until a server has finished the work that it had left, or for three seconds. */
export async function settle({ program }: Server): Promise<void> {
  for (let waits = 0; waits < 30; waits++) {
    const before = processorMs(program.pid);
    await sleep(100);
    if (processorMs(program.pid) - before <= 20) return;
  }
}

/** A server's resident memory in MB: at this moment, or at its peak. */
export function megabytes({ program }: Server, field: "VmRSS" | "VmHWM"): number {
  const status = readFileSync(`/proc/${program.pid}/status`, "utf8");
  return (Number(status.match(new RegExp(`${field}:\\s+(\\d+)`))?.[1]) * 1024) / 1e6;
}

/** proc(5): user and system time, in ticks of 10 ms. A child that has ended counts with its parent. */
export function processorMs(pid: number | undefined, { withChildren = false } = {}): number {
  const pids = withChildren ? readdirSync("/proc").filter((name) => /^\d+$/.test(name)) : [String(pid)];
  let ticks = 0;
  for (const each of pids) {
    const fields = readStat(each);
    if (Number(each) !== pid && fields[1] !== pid) continue;
    for (const time of fields.slice(11, withChildren ? 15 : 13)) ticks += time;
  }
  return ticks * 10;
}

function readStat(pid: string): number[] {
  try {
    return readFileSync(`/proc/${pid}/stat`, "utf8").replace(/.*\) /s, "").split(" ").map(Number);
  } catch {
    return []; // It has just ended.
  }
}
