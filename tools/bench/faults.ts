// `npm run bench:faults`. docs/performance.md has the method.
import { Argument, InvalidArgumentError, program } from "commander";
import { buildApp } from "./apps/build";
import { causeFaults } from "./faults/cause-faults";
import { Crowd } from "./faults/crowd";
import { examine } from "./faults/examine";
import { answerLate, GRACE_SECONDS, killWithGrace, killWithoutGrace, loseAnswers } from "./faults/kills";
import { Site } from "./faults/site";
import { Lab } from "./lab/lab";
import { printTable, whole } from "./lab/report";

const upTo = (most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
};

type Options = { seconds: number; seed: number; kills: number; grace: boolean; build: boolean };

const { seconds, seed, kills, grace, build } = program
  .name("npm run bench:faults --")
  .addArgument(
    new Argument("[parts...]", "by default, all").choices(["kills", "kills-without-grace", "late", "lost", "crowd"]),
  )
  .option("--seconds <number>", "how long the crowd's faults go on", upTo(1_800), 120)
  .option("--seed <number>", "picks the order of the faults", upTo(1_000_000), 1)
  .option("--no-grace", "the crowd's provider refuses a spent refresh token at once")
  .option("--kills <number>", "how many busy workers are killed with grace, and a fifth as many without", upTo(200), 50)
  .option("--no-build", "use the build of the last run")
  .parse()
  .opts<Options>();

if (build) buildApp();

await Lab.open(false, async (lab) => {
  const wants = (part: string) => program.args.length === 0 || program.args.includes(part);
  if (wants("kills")) await killWithGrace(lab, kills, seed);
  if (wants("kills-without-grace")) await killWithoutGrace(lab, Math.ceil(kills / 5), seed);
  if (wants("late")) await answerLate(lab);
  if (wants("lost")) await loseAnswers(lab);
  if (wants("crowd")) await troubleCrowd(lab);
});

async function troubleCrowd(lab: Lab): Promise<void> {
  const site = await Site.start(lab, grace ? GRACE_SECONDS : 0);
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
      ["grants lost without grace, as a process died between the provider's answer and our write", excused],
    ],
  );
  const cases = Object.values(broken).flat();
  if (cases.length > 0) throw new Error(`Promises were broken:\n${cases.slice(0, 20).join("\n")}`);
}
