// `npm run bench`. docs/performance.md has the method.

import { Argument, program } from "commander";
import { buildApp } from "./apps/build";
import { buildSmallApps } from "./apps/peers";
import { Lab } from "./lab/lab";
import { printRatios } from "./lab/report";
import { auditLog } from "./measure/audit";
import { bots } from "./measure/bots";
import { buildTime } from "./measure/build-time";
import { caller } from "./measure/caller";
import { coldStart } from "./measure/cold-start";
import { directory } from "./measure/directory";
import { distance } from "./measure/distance";
import { flood } from "./measure/flood";
import { memory } from "./measure/memory";
import { neighbours } from "./measure/neighbours";
import { organizations } from "./measure/organizations";
import { pages } from "./measure/pages";
import { refresh } from "./measure/refresh";
import { scale } from "./measure/scale";
import { scripts } from "./measure/scripts";
import { session } from "./measure/session";
import { returningSignIn } from "./measure/sign-in";

const withPeers = {
  session,
  "sign-in": returningSignIn,
  distance,
  "cold-start": coldStart,
  memory,
  build: buildTime,
  scripts,
};
const withoutBuild = { refresh, neighbours, directory };
const measurements = {
  ...withPeers,
  caller,
  pages,
  scale,
  organizations,
  audit: auditLog,
  flood,
  bots,
  ...withoutBuild,
};
type Name = keyof typeof measurements;
const all = Object.keys(measurements) as Name[];

program
  .name("npm run bench --")
  .addArgument(new Argument("[measurements...]", "by default, all").choices(all))
  .option("--quick", "tiny runs, which show only that everything works")
  .option("--runs <number>", "how often to repeat each measurement", Number, 1)
  .option("--beside <folder>", "also measure the refreshes of the version that is installed there")
  .option("--grants <number>", "how many grants are due for refreshes", Number, 10_000)
  .option("--no-build", "use the builds of the last run")
  .parse();
type Options = { quick?: boolean; runs: number; beside?: string; grants: number; build: boolean };
const { quick = false, runs, beside, grants, build } = program.opts<Options>();
const names = program.args.length > 0 ? (program.args as Name[]) : all;

if (build && names.some((name) => !(name in withoutBuild))) buildApp();
if (build && names.some((name) => name in withPeers)) buildSmallApps();

await Lab.open(quick, async (lab) => {
  for (const name of Array.from({ length: runs }, () => names).flat()) {
    console.log(`\n## ${name}`);
    await measurements[name](lab, { beside, grants });
    await lab.clear();
  }
  printRatios();
});
