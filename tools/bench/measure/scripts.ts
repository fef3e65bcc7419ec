import { gzipSync } from "node:zlib";
import { parse } from "node-html-parser";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import type { App } from "../apps/app";
import { startField } from "../apps/field";
import { Browser } from "../lab/browser";
import type { Lab } from "../lab/lab";
import { printTable, printTarget } from "../lab/report";

/** The JavaScript of each sign-in page. A peer's has only that of Next.js and React, so the difference is Lanyard's. */
export async function scripts(lab: Lab): Promise<undefined> {
  const apps = await startField(lab, lab.keep(await startStandIn()), { withCookieCache: false });
  const sizes = await Promise.all(apps.map(weigh));
  const bare = Math.min(...sizes);
  const kilobytes = (bytes = 0) => (bytes / 1000).toFixed(1);
  printTable(
    ["JavaScript of `/sign-in`", "kB, gzipped", "more than a bare page"],
    sizes.map((size, index) => [apps[index]?.name ?? "", kilobytes(size), kilobytes(size - bare)]),
  );
  printTarget("under 10 kB of Lanyard's", Math.max(...sizes) - bare < 10_000);
}

async function weigh({ server }: App): Promise<number> {
  const browser = new Browser(server);
  const page = parse((await browser.get("/sign-in")).body);
  // The page's data comes in scripts too, which all start with `self.__next_f`.
  const inline = page.querySelectorAll("script:not([src])").filter(({ text }) => !text.includes("self.__next_f"));
  let bytes = gzipSync(inline.map(({ text }) => text).join("")).length;
  for (const script of page.querySelectorAll("script[src]:not([noModule])")) {
    bytes += gzipSync((await browser.get(script.getAttribute("src") ?? "")).body).length;
  }
  return bytes;
}
