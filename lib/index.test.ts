import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";

const ownersConfig = `
  import { db, defineJob, defineProvider, enqueue, getAccessToken } from "@/lib";
  const welcome = defineJob({ name: "welcome", cron: "0 0 * * *", run: () => [db(), getAccessToken] });
  export const config = {
    providers: [defineProvider("shop", { name: "Shop" })],
    events: { userCreated: () => enqueue(welcome) },
  };`;

const moduleUrl = (source) => `data:text/javascript,${encodeURIComponent(source)}`;
const hook = moduleUrl(`
  export const load = (url, context, next) =>
    url.includes("/lanyard.config.ts")
      ? { format: "module", source: ${JSON.stringify(ownersConfig)}, shortCircuit: true }
      : next(url, context);`);
const useOwnersConfig = moduleUrl(`import { register } from "node:module"; register(${JSON.stringify(hook)});`);

test.concurrent.each(["@/lanyard.config", "@/lib", "@/lib/providers/registry", "@/lib/providers/apple"])(
  "lanyard.config.ts can import @/lib when %s is loaded first",
  async (first) => {
    const script = `
      await import("${first}");
      console.log((await import("#owner/lanyard.config")).config.providers[0].id);`;
    const flags = ["--import", useOwnersConfig, "--import", "tsx", "--input-type=module", "-e", script];
    expect((await promisify(execFile)(process.execPath, flags)).stdout).toBe("shop\n");
  },
  30_000,
);
