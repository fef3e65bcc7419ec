import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const sources = readdirSync("lib", { recursive: true })
  .filter((file) => file.endsWith(".tsx"))
  .map((file) => ({ file, source: readFileSync(`lib/${file}`, "utf8") }));

// Without it a class would look right in the starter, whose own Tailwind reads lib/, and in no other app.
test("every class of Lanyard's has the prefix", () => {
  const classes = sources.flatMap(({ file, source }) =>
    [...source.matchAll(/(?<=className=")[^"]+|(?<=["`])ly:[^"`$]+/g)]
      .flatMap(([list]) => list.trim().split(" "))
      .map((name) => ({ file, name })),
  );
  expect(classes.length).toBeGreaterThan(500);
  expect(classes.filter(({ name }) => !name.startsWith("ly:"))).toEqual([]);
});
