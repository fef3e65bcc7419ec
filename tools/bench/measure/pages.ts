import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { parse } from "node-html-parser";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { query } from "@/lib/platform/db/query";
import type { App } from "../apps/app";
import { APP_FOLDER } from "../apps/build";
import { signIn } from "../apps/field";
import { lanyardSettings, startLanyard } from "../apps/lanyard";
import { Browser } from "../lab/browser";
import type { Lab } from "../lab/lab";
import { printTable, printTarget } from "../lab/report";

/** The statements that PostgreSQL logs for a page, and the JavaScript of the sign-in page. */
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
  await weighSignInPage(app);
}

type ClientModules = Record<string, { chunks: string[] }>;

async function weighSignInPage({ server }: App): Promise<void> {
  const manifest = readFileSync(`${APP_FOLDER}/.next/server/app/sign-in/page_client-reference-manifest.js`, "utf8");
  const modules: ClientModules = runInNewContext(`${manifest}; Object.values(__RSC_MANIFEST)[0].clientModules`);
  const ours = Object.entries(modules).filter(([name]) => !/node_modules|<module evaluation>/.test(name));
  const theirs = Object.entries(modules).filter(([name]) => name.includes("node_modules"));
  const has = (list: typeof ours, url: string) => list.some(([, { chunks }]) => chunks.includes(url));

  const browser = new Browser(server);
  const bytes = { ours: 0, theirs: 0 };
  const page = parse((await browser.get("/sign-in")).body);
  for (const script of page.querySelectorAll("script[src]:not([noModule])")) {
    const url = script.getAttribute("src") ?? "";
    bytes[has(ours, url) && !has(theirs, url) ? "ours" : "theirs"] += gzipSync((await browser.get(url)).body).length;
  }
  // The page's data comes in scripts too, which all start with `self.__next_f`.
  const inline = page.querySelectorAll("script:not([src])").filter(({ text }) => !text.includes("self.__next_f"));
  bytes.ours += gzipSync(inline.map(({ text }) => text).join("")).length;

  printTable(
    ["JavaScript of `/sign-in`", "kB, gzipped"],
    [
      ["Lanyard's, with inline scripts", (bytes.ours / 1000).toFixed(1)],
      ["Next.js and React", (bytes.theirs / 1000).toFixed(1)],
    ],
  );
  printTarget("under 10 kB of Lanyard's", bytes.ours < 10_000);
}
