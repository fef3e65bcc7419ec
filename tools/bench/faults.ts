// `npm run bench:faults`. docs/performance.md has the method.
import { InvalidArgumentError, program } from "commander";
import { buildFaultsApp } from "./apps/build";
import { causeFaults } from "./faults/cause-faults";
import { Crowd } from "./faults/crowd";
import { examine } from "./faults/examine";
import { Site } from "./faults/site";
import { Lab } from "./lab/lab";
import { printTable, whole } from "./lab/report";

const upTo = (most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
};

const { seconds, seed } = program
  .name("npm run bench:faults --")
  .option("--seconds <number>", "how long the faults go on", upTo(1_800), 120)
  .option("--seed <number>", "picks the order of the faults", upTo(1_000_000), 1)
  .parse()
  .opts<{ seconds: number; seed: number }>();

buildFaultsApp();

await Lab.open(false, async (lab) => {
  const site = await Site.start(lab);
  const crowd = new Crowd(site, seed);
  await crowd.arrive();
  const stop = AbortSignal.timeout(seconds * 1000);
  const [faults] = await Promise.all([causeFaults(site, seed, stop), crowd.visit(stop)]);

  printTable(["fault", "times"], Object.entries(faults));
  printTable(
    ["action", "done", "refused or cut off"],
    Object.entries(crowd.tally).map(([action, { done, failed }]) => [action, whole(done), whole(failed)]),
  );

  const { checked, broken, excused } = await examine(site, crowd);
  printTable(
    ["afterwards", "count"],
    [
      ...Object.entries(checked).map(([what, count]) => [what, whole(count)]),
      ...Object.entries(broken).map(([promise, cases]) => [promise, cases.length]),
      ["grants lost as a process died between the provider's answer and our write", excused],
    ],
  );
  const cases = Object.values(broken).flat();
  if (cases.length > 0) throw new Error(`Promises were broken:\n${cases.slice(0, 20).join("\n")}`);
});
