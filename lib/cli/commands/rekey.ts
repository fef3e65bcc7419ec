import { SingleBar } from "cli-progress";
import { Command } from "commander";
import { countOldValues, rekey as rekeyAll } from "@/lib/platform/crypto/rekey";

const MAX_PROBLEMS_SHOWN = 10;

export const rekey = new Command("rekey")
  .description("seal all tokens and secrets under the first key of AUTH_TOKEN_KEYS")
  .action(async () => {
    const bar = new SingleBar({ format: "{bar} {value} of {total} values", noTTYOutput: true });
    const problems: string[] = [];
    let resealed = 0;
    bar.start(await countOldValues(), 0);
    await rekeyAll((problem) => {
      if (problem) problems.push(problem);
      else resealed += 1;
      bar.increment();
    }).finally(() => bar.stop());
    console.log(`Resealed: ${resealed}`);

    if (problems.length > 0) {
      const shown = problems.slice(0, MAX_PROBLEMS_SHOWN).map((problem) => `  - ${problem}`);
      throw new Error([`Left untouched, because they do not open: ${problems.length}`, ...shown].join("\n"));
    }
    if ((await countOldValues()) > 0) {
      throw new Error(
        "Some process still seals under another key. Give all the same AUTH_TOKEN_KEYS, and run this again.",
      );
    }
    console.log("Everything is under the first key. You can drop the others.");
  });
