import { execFile } from "node:child_process";
import { connect, createServer } from "node:net";
import { pipeline } from "node:stream";
import { TLSSocket } from "node:tls";
import { promisify } from "node:util";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { makeCertificate } from "@/lib/dev/certificate";
import { listen } from "@/lib/dev/ports";
import { connectionTo } from "./connection";

const { certificate, privateKey } = await makeCertificate();

/** The test's database behind TLS, under a certificate that Node does not know. */
async function behindTls() {
  const url = new URL(process.env.DATABASE_URL);
  const { hostname, port } = url;
  const server = createServer((socket) =>
    // A client opens with a request for TLS, and "S" agrees.
    socket.once("data", () => {
      socket.write("S");
      const secure = new TLSSocket(socket, { isServer: true, cert: certificate, key: privateKey });
      pipeline(secure, connect(Number(port), hostname), secure, () => {});
    }),
  );
  onTestFinished(() => void server.close());
  url.searchParams.set("sslmode", "require");
  return Object.assign(url, { host: `localhost:${await listen(server, 0)}` }).href;
}

test("a database with its own certificate authority is verified against DATABASE_CA", async () => {
  const DATABASE_URL = await behindTls();
  const lanyard = (args, DATABASE_CA) =>
    promisify(execFile)(process.execPath, ["lib/cli/lanyard.js", ...args], {
      env: { ...process.env, DATABASE_URL, DATABASE_CA },
    });

  await expect(lanyard(["migrate"], "")).rejects.toThrow("set DATABASE_CA");
  const { certificate: another } = await makeCertificate();
  await expect(lanyard(["migrate"], another)).rejects.toThrow(/could not be migrated.*(certificate|TLS)/s);
  await expect(lanyard(["job", "sweep"], "ca.crt")).rejects.toThrow("DATABASE_CA must be a certificate");
  await lanyard(["migrate"], certificate);
  expect((await lanyard(["job", "sweep"], certificate.replaceAll("\n", "\\n"))).stdout).toContain("sweep is done");
});

test.each(["ssl=0", "ssl=true", "sslmode=disable", "sslmode=no-verify"])("%s in the URL does not undo it", (search) => {
  const client = new pg.Client(connectionTo(`postgres://localhost/app?${search}`, certificate));
  expect(client.ssl).toEqual({ ca: certificate });
});

test("sslmode=require verifies the server, and prints no warning", async () => {
  const env = { ...process.env, DATABASE_URL: await behindTls() };
  const { stderr } = await promisify(execFile)(process.execPath, ["lib/cli/lanyard.js", "job", "sweep"], { env }).catch(
    (error) => error,
  );
  expect(stderr).toMatch(/certificate/);
  expect(stderr).not.toMatch(/warning/i);
});

test("a URL that asks for libpq's meaning of sslmode keeps it", () => {
  const client = new pg.Client(connectionTo("postgres://localhost/app?sslmode=require&uselibpqcompat=true", undefined));
  expect(client.ssl).toEqual({ rejectUnauthorized: false });
});
