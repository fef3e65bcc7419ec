// Runs what Vercel's builder made: a process for each function, with only its own files, behind a small router.
import { fork } from "node:child_process";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { listen, loopback } from "@/lib/dev/ports";

/** `download` is the one of @vercel/build-utils. The proxy's function and the static files are not served. */
export async function serveFunctions({ output, routes }, { download, folder, port }) {
  const isFunction = (path) => output[path]?.handler?.endsWith("___next_launcher.cjs");
  const started = new Map();
  for (const lambda of new Set(
    Object.keys(output)
      .filter(isFunction)
      .map((path) => output[path]),
  )) {
    const cwd = join(folder, String(started.size));
    await download(lambda.files, cwd);
    const env = { ...process.env, ...lambda.environment };
    const child = fork(new URL("vercel-function.cjs", import.meta.url), [lambda.handler], { cwd, env, execArgv: [] });
    const stopped = once(child, "exit").then(() => Promise.reject(new Error(`The function in ${cwd} has stopped.`)));
    started.set(lambda, (await Promise.race([once(child, "message"), stopped]))[0]);
  }

  /** The name of a path's function, such as "api/auth/[...nextauth]". */
  function match(path) {
    const rewrites = routes.filter(({ src, dest, has }) => dest?.includes("[") && !has && new RegExp(src).test(path));
    const paths = [path === "/" ? "/index" : path, ...rewrites.map(({ dest }) => dest.split("?")[0])];
    return paths.map((each) => each.slice(1)).find(isFunction);
  }

  const router = createServer((incoming, outgoing) => {
    const name = match(incoming.url.split("?")[0]);
    if (!name) return outgoing.writeHead(404).end();
    const headers = { ...incoming.headers, "x-matched-path": `/${name}`, "x-vercel-forwarded-for": loopback };
    const target = { host: loopback, port: started.get(output[name]), path: incoming.url, method: incoming.method };
    incoming.pipe(
      request({ ...target, headers }, (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers))),
    );
  });
  await listen(router, port);
  return started.size;
}
