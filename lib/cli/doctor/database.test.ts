import { connect, createServer } from "node:net";
import { pipeline } from "node:stream";
import { expect, onTestFinished, test } from "vitest";
import { listen, loopback } from "@/lib/dev/ports";
import { useDatabase } from "@/tools/testing/connections";
import { checkDatabase } from "./database";

test.runIf(process.env.TEST_DATABASE_URL)("a pooler that drops the connection's time zone is a fault", async () => {
  const url = new URL(process.env.DATABASE_URL);
  const { hostname, port } = url;
  const pooler = createServer((client) =>
    client.once("data", (startup) => {
      const server = connect(Number(port || 5432), hostname);
      // A name of the same length, which PostgreSQL takes for an application's own setting.
      server.write(startup.toString("latin1").replace("TimeZone", "own.zone"), "latin1");
      pipeline(client, server, client, () => {});
    }),
  );
  onTestFinished(() => void pooler.close());
  url.host = `${loopback}:${await listen(pooler)}`;
  useDatabase(url.href);

  const findings = await checkDatabase([]);
  expect(findings).toMatchObject([{ level: "fault" }]);
  expect(JSON.stringify(findings)).toContain("drops the connection's time zone");
});
