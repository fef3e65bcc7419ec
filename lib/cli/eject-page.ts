import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Choices } from "@/lib/next/choices";
import { appFolder } from "@/lib/next/project";
import { ownersRoutes, shippedRoutes } from "@/lib/next/routes";

/** Writes the project's own copy of a shipped page, and returns its file. */
export function ejectPage(root: string, path: string, { features, pathPrefix }: Choices): string {
  const pages = shippedRoutes().filter(({ isPage }) => isPage);
  const page = pages.find((each) => each.path === path);
  if (!page) {
    const list = pages.map((each) => `  ${each.path}`).sort();
    throw new Error(`${path} is not one of Lanyard's pages. They are:\n${list.join("\n")}`);
  }
  const off = page.needs.find((name) => !features.includes(name));
  if (off) throw new Error(`${path} belongs to ${off}. Turn that on under features in lanyard.config.ts first.`);

  const app = appFolder(root);
  const taken = ownersRoutes(app).find((each) => each.path === pathPrefix + page.path);
  if (taken) throw new Error(`You already have ${taken.file}, so nothing was written.`);

  // The package has the source beside each compiled page.
  const source = readFileSync(page.file.replace(/\.js$/, ".txt"), "utf8").replace(
    /"@\/lib(\/auth|\/ui)?"/g,
    '"lanyard$1"',
  );
  const file = join(app, pathPrefix, page.path, "page.tsx");
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, / from "[@#.]/.test(source) ? around(source) : source);
  return file;
}

/** A page that reaches into the engine is public only as a whole, so that its checks stay Lanyard's to fix. */
function around(source: string): string {
  const [, name, parameters = ""] = source.match(/^export default async function (\w+)\(([^)]*)\)/m) ?? [];
  const props = parameters.match(/PageProps.*/)?.[0];
  return `${props ? 'import type { PageProps } from "lanyard/auth";\n' : ""}import { ${name}, titled } from "lanyard/ui";

${source.match(/^export const generateMetadata.*/m)}

// Inside a <main> of yours, it leaves out Lanyard's header.
export default function Page(${props ? `props: ${props}` : ""}) {
  return <${name} ${props ? "{...props} " : ""}/>;
}
`;
}
