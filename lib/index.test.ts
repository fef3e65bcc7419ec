import { execFile } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { tempFolder } from "@/tools/testing/folder";

const url = (path) => pathToFileURL(resolve(path)).href;
const moduleUrl = (source) => `data:text/javascript,${encodeURIComponent(source)}`;

const ownersConfig = `
  import { db, defineJob, defineProvider, enqueue, getAccessToken } from "${url("lib/index.ts")}";
  const welcome = defineJob({ name: "welcome", cron: "0 0 * * *", run: () => [db(), getAccessToken] });
  export const config = {
    providers: [defineProvider("shop", { name: "Shop" })],
    events: { userCreated: () => enqueue(welcome) },
  };`;

const withoutNext = moduleUrl(`
  export function resolve(name, context, next) {
    if (/^(next|next-auth)($|\\/)/.test(name)) throw new Error(context.parentURL + " imports " + name);
    return next(name, context);
  }`);

async function loadFirst(file, hooks = []) {
  const script = `
    import { register } from "node:module";
    for (const hook of ${JSON.stringify(hooks)}) register(hook);
    await import("${file === "lanyard.config.ts" ? "./lanyard.config.ts" : url(file)}");
    console.log((await import("./lanyard.config.ts")).config.providers[0].id);`;
  const flags = ["--import", url("lib/cli/register.js"), "--input-type=module", "-e", script];
  const cwd = tempFolder({ "lanyard.config.ts": ownersConfig });
  return (await promisify(execFile)(process.execPath, flags, { cwd })).stdout;
}

test.each(["lanyard.config.ts", "lib/index.ts", "lib/providers/registry.ts", "lib/providers/apple.ts"])(
  "lanyard.config.ts can import lanyard when %s is loaded first, and none of them needs Next.js",
  async (first) => expect(await loadFirst(first, [withoutNext])).toBe("shop\n"),
);

test("that check notices Next.js", () =>
  expect(loadFirst("lib/auth.ts", [withoutNext])).rejects.toThrow("imports next"));

test.each(["lib/auth.ts", "lib/proxy.ts", "lib/next/start-server.ts"])(
  "it also can when %s is loaded first",
  async (first) => expect(await loadFirst(first)).toBe("shop\n"),
);
