// The real nginx and PgBouncer, on loopback.

import { spawn } from "node:child_process";
import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { makeCertificate } from "@/lib/dev/certificate";
import { answers, loopback } from "@/lib/dev/ports";
import { stopProgram } from "@/lib/dev/programs";
import { schemaOf } from "@/lib/platform/config/database-schema";

const find = (name: string) =>
  [...(process.env.PATH?.split(delimiter) ?? []), "/usr/sbin"].map((folder) => join(folder, name)).find(existsSync);

export const hasPgBouncer = Boolean(find("pgbouncer") && process.env.TEST_DATABASE_URL);
export const hasFront = hasPgBouncer && Boolean(find("nginx"));

/** Runs deploy/nginx.conf as it is shipped, but for its ports and paths. */
export async function startNginx(port: number, [first, second]: [number, number]) {
  const { certificate, privateKey } = await makeCertificate();
  return startServer("nginx", port, (folder) => {
    writeFileSync(join(folder, "fullchain.pem"), certificate);
    writeFileSync(join(folder, "privkey.pem"), privateKey);
    const site = readFileSync("deploy/nginx.conf", "utf8")
      .replace("listen 443", `listen ${loopback}:${port}`)
      .replace(":3000 ", `:${first} `)
      .replace(":3001 ", `:${second} `)
      .replaceAll(/\/etc\/ssl\/lanyard|\/var\/log\/nginx/g, folder);
    const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${kind};`);
    const main = `daemon off; pid pid; events {} http { access_log off; ${temporary.join(" ")}\n${site} }`;
    writeFileSync(join(folder, "nginx.conf"), main);
    return ["-p", folder, "-c", "nginx.conf", "-e", "error.log"];
  });
}

/** In transaction mode, with so few connections that every process has to share them. */
export async function startPgBouncer(port: number, databaseUrl: string) {
  const url = new URL(databaseUrl);
  const password = url.password && `password='${decodeURIComponent(url.password)}'`;
  const server = await startServer("pgbouncer", port, (folder) => {
    const lines = [
      "[databases]",
      `app = host=${url.hostname} port=${url.port || 5432} dbname=${url.pathname.slice(1)} user=${url.username} ${password}`,
      "[pgbouncer]",
      `listen_addr = ${loopback}`,
      `listen_port = ${port}`,
      "unix_socket_dir =",
      "auth_type = any",
      "pool_mode = transaction",
      "default_pool_size = 2",
      process.getuid?.() === 0 ? "user = nobody" : "", // It refuses to run as root.
    ];
    writeFileSync(join(folder, "pgbouncer.ini"), lines.join("\n"));
    return ["--quiet", join(folder, "pgbouncer.ini")];
  });
  return {
    ...server,
    url: `postgres://app@${loopback}:${port}/app?schema=${encodeURIComponent(schemaOf(databaseUrl))}`,
  };
}

async function startServer(name: string, port: number, configure: (folder: string) => string[]) {
  const folder = mkdtempSync(join(tmpdir(), `lanyard-${name}-`));
  chmodSync(folder, 0o755);
  const program = spawn(String(find(name)), configure(folder), { stdio: ["ignore", "inherit", "inherit"] });
  while (!(await answers(port, loopback))) {
    if (program.exitCode !== null) throw new Error(`${name} did not start.`);
    await sleep(20);
  }
  return { stop: () => stopProgram(program).then(() => rmSync(folder, { recursive: true, force: true })) };
}
