import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { Command } from "commander";
import { sharedClient } from "@/lib/next/project";
import { type Manifest, packageRoot } from "../package";
import { edit, ignoreState, install } from "../project-files";
import { checkCopy, convertCopy } from "../upgrade/convert";
import { isOlder, raisePeers, readManifest } from "../upgrade/packages";
import { COMMAND } from "../upgrade/renames";
import { stepsSince } from "../upgrade/steps";
import { pack, readPacked, vendorLanyard } from "../vendor";

export const upgrade = new Command("upgrade")
  .description("install another version of Lanyard in this project, and print its steps")
  .argument("[source]", "its tarball, git URL or folder; without one, the Lanyard that runs this command")
  .action((source: string = packageRoot) => {
    const own = existsSync("package.json") ? readManifest() : {};
    const dependency = own.dependencies?.lanyard;
    if (
      !existsSync("lanyard.config.ts") ||
      !(dependency || existsSync("cli/lanyard.js") || own.bin?.lanyard === "cli/lanyard.js")
    ) {
      throw new Error("This folder has no project with Lanyard. Run this beside your lanyard.config.ts.");
    }
    if (!dependency) checkCopy();
    const from = /lanyard-(\d.*)-\w+\.tgz$/.exec(dependency)?.[1] ?? "0.2.0";

    const tarball = pack(source);
    const lanyard: Manifest = JSON.parse(readPacked(tarball, "package.json"));
    if (lanyard.name !== "lanyard" || !lanyard.peerDependencies) {
      throw new Error(`That is ${lanyard.name} ${lanyard.version}, and not Lanyard 0.3.0 or later.`);
    }
    if (isOlder(lanyard.version, from))
      throw new Error(`That is Lanyard ${lanyard.version}, and this project has ${from}.`);
    const steps = stepsSince(from, readPacked(tarball, "CHANGELOG.md"));

    const notes = dependency ? [] : convertCopy();
    try {
      console.log(`Wrote ${vendorLanyard(".", tarball)}, and made package.json depend on it`);
      raisePeers(lanyard);
      edit(".gitignore", ignoreState);
      install();
      if (sharedClient(".")) {
        // The installed Lanyard's command, which has its models.
        execSync(`node ${COMMAND} sync`, { stdio: "inherit" });
        execSync("node node_modules/prisma/build/index.js generate --no-hints", { stdio: "inherit" });
      }
    } finally {
      // A second run, after a failure, would no longer know these.
      for (const text of [...steps, ...notes]) console.log(`\n${text}`);
    }
    console.log(
      `\nThe project has Lanyard ${lanyard.version}. Test it, commit it with vendor/, and migrate when you deploy.`,
    );
  });
