import assert from "node:assert/strict";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { query } from "@/lib/platform/db/query";
import { signIn } from "../apps/field";
import { lanyardSettings, startLanyard } from "../apps/lanyard";
import type { Lab } from "../lab/lab";
import { printTable, printTarget } from "../lab/report";

/** The statements that PostgreSQL logs for a page. */
export async function pages(lab: Lab): Promise<undefined> {
  const provider = lab.keep(await startStandIn());
  const settings = await lanyardSettings(lab, provider);
  const database = new URL(settings.DATABASE_URL).pathname.slice(1);
  await query(settings.DATABASE_URL, `ALTER DATABASE ${database} SET log_statement = 'all'`);
  const app = await startLanyard(lab, settings);
  const { browser, session } = await signIn(app, provider, 0);

  const rows: [string, number, number][] = [];
  for (const path of ["/", `/users/${session.user.id}`, "/profile"]) {
    const logged = lab.cluster.log().length;
    const { status, body } = await browser.get(path);
    assert.ok(status === 200 && body.includes("Mira Holt"), `${path} does not show the user.`);
    const [, ...statements] = lab.cluster
      .log()
      .slice(logged)
      .split(/LOG: {2}(?:statement|execute)/);
    const reads = statements.filter((statement) => /session/i.test(statement.replaceAll("session_state", "")));
    rows.push([`\`${path.replace(session.user.id, "<id>")}\``, reads.length, statements.length - reads.length]);
  }
  printTable(["page", "statements for the session", "for the page's own data"], rows);
  printTarget(
    "one statement, however many components read the session",
    rows.every(([, reads]) => reads === 1),
  );
}
