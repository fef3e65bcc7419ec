// What "#owner/lanyard.config" is when no tool has pointed it at the project's file. Lanyard never runs on defaults.
import type { LanyardConfig } from "@/lib/platform/config/types";

export const config: LanyardConfig = unreachable();

function unreachable(): never {
  throw new Error(
    "Lanyard cannot reach lanyard.config.ts. Put that file beside package.json. Wrap your Next.js configuration in " +
      "withLanyard from lanyard/next, and run a script of your own with `lanyard run <file>`.",
  );
}
