import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { shippedRoutes } from "@/lib/next/routes";

const sources = readdirSync("lib", { recursive: true, encoding: "utf8" })
  .map((file) => `lib/${file.replaceAll("\\", "/")}`)
  .filter((file) => /\.tsx?$/.test(file))
  // These name routes as their folders do, or are no part of the app.
  .filter((file) => !/\.(test|spec)\.|^lib\/(dev|next|testing\/access)\/|^lib\/features\/.*\/access\.ts$/.test(file))
  .map((file) => ({ file, text: readFileSync(file, "utf8").replace(/^\s*(\/\/|\/?\*).*/gm, "") }));

const find = (pattern, among = sources) =>
  among.flatMap(({ file, text }) => [...text.matchAll(pattern)].map(([found]) => `${file}: ${found}`));

test("each path of a page or form goes through lanyardPath, so that it follows pathPrefix", () => {
  const folders = new Set(shippedRoutes().map(({ path }) => path.split("/")[1]));
  const moved = [...folders].filter((name) => name !== "api" && name !== ".well-known").join("|");
  const bare = new RegExp(`(?<!lanyardPath\\(\\s*|organizationUrl\\([^()]*)["\`]/(${moved})(?=[/?#"\`$]).*`, "g");
  expect(find(bare)).toEqual([]);
  expect(find(bare, [{ file: "a.ts", text: 'redirect("/sign-in")' }])).toHaveLength(1);
});

test("each path that a browser is given goes through Anchor, Form or withBasePath, so that it follows basePath", () => {
  const markup = sources.filter(({ file }) => /^lib\/(ui|pages|features)\//.test(file));
  const plain = markup.filter(({ text }) => !text.includes("withBasePath("));
  expect([...find(/<(a|form)\s.*/g, plain), ...find(/\b(fetch\(|src=\{?)["`]\/.*/g, markup)]).toEqual([]);
});
