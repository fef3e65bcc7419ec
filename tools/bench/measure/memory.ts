import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { compare, startField } from "../apps/field";
import type { Lab } from "../lab/lab";
import { drive, megabytes } from "../lab/load";
import { printTable, whole } from "../lab/report";
import { sessionReads } from "./session";

const STEPS = 3;

/** The resident memory of each app's process, over 200 sign-ins and 15,000 session reads. */
export async function memory(lab: Lab): Promise<undefined> {
  const provider = lab.keep(await startStandIn());
  const apps = await startField(lab, provider, { withCookieCache: false });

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
  compare(
    "Peak memory",
    results.map(({ peak }) => peak),
    Math.min,
  );
}
