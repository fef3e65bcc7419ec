import { execFile } from "node:child_process";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { lanyard } from "@/lib/cli/package";
import { listen, loopback } from "../ports";

/** Serves every mail with made-up values. A new process draws each page, so a reload shows the files as they are. */
export async function startMailPreview(env: NodeJS.ProcessEnv, port = 0) {
  const server = createServer(async (request, response) => {
    const url = URL.parse(request.url ?? "", `http://${loopback}`);
    if (url?.pathname !== "/") return response.writeHead(404).end();
    try {
      const args = [lanyard, "run", fileURLToPath(new URL("page.js", import.meta.url)), `?${url.searchParams}`];
      const { stdout } = await promisify(execFile)(process.execPath, args, {
        env,
        timeout: 30_000,
        maxBuffer: 2 ** 25,
      });
      response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(stdout);
    } catch (error) {
      response.writeHead(500, { "content-type": "text/plain; charset=utf-8" }).end(String(error));
    }
  });
  return {
    url: `http://${loopback}:${await listen(server, port)}`,
    stop: () => server.close().closeAllConnections(),
  };
}
