import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { startField } from "../apps/field";
import { lanyardSettings, startLanyard } from "../apps/lanyard";
import type { Lab } from "../lab/lab";
import { drive, megabytes } from "../lab/load";
import { printTable, printTarget, whole } from "../lab/report";
import { sessionReads } from "./session";

const STEPS = 6;
const SMALL_HEAP = "--max-old-space-size=256";

/** The resident memory of each app's process, over 200 sign-ins and 30,000 session reads. */
export async function memory(lab: Lab): Promise<undefined> {
  const provider = lab.keep(await startStandIn());
  const field = (await startField(lab, provider)).slice(0, 3);
  const limited = { ...(await lanyardSettings(lab, provider)), BENCH_FEATURES: "on", NODE_OPTIONS: SMALL_HEAP };
  const apps = [
    ...field,
    { ...(await startLanyard(lab, limited)), name: `Lanyard, every feature on, \`${SMALL_HEAP}\`` },
  ];

  const count = lab.quick ? 50 : 5_000;
  const results = [];
  for (const app of apps) {
    const reads = await sessionReads(lab, app, provider);
    const sizes = [megabytes(app.server, "VmRSS")];
    for (let step = 0; step < STEPS; step++) {
      await drive(lab, reads, { clients: 32, count });
      sizes.push(megabytes(app.server, "VmRSS"));
    }
    results.push({ name: app.name, sizes, peak: megabytes(app.server, "VmHWM") });
  }

  printTable(
    ["MB after so many reads", ...Array.from({ length: STEPS + 1 }, (_, step) => whole(step * count)), "peak"],
    results.map(({ name, sizes, peak }) => [name, ...sizes.map(whole), whole(peak)]),
  );
  const [ours = 0, ...peers] = results.slice(0, field.length).map(({ peak }) => peak);
  printTarget("a peak within 1.1 times the leaner peer's", ours <= 1.1 * Math.min(...peers));
  const sizes = results[0]?.sizes ?? [];
  const [early, late] = [sizes.slice(0, STEPS / 2 + 1), sizes.slice(STEPS / 2 + 1)];
  printTarget("flat: the second half within 5% of the first", Math.max(...late) <= Math.max(...early) * 1.05);
}
