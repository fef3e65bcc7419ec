import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import type { Choices } from "@/lib/next/choices";
import { appFolder } from "@/lib/next/project";
import { hasRootLayout, ownersRoutes, shippedRoutes } from "@/lib/next/routes";
import { edit } from "./project-files";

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
  const folder = relative(".", join(app, "(ejected)"));
  const file = join(folder, pathPrefix, page.path, "page.tsx");
  // The copy keeps what stood around it in app/(lanyard). A file that is there already is the owner's.
  const layout = hasRootLayout(app) ? "PagesLayout" : "PagesRootLayout";
  for (const [name, exported] of Object.entries({ "layout.tsx": layout, "forbidden.tsx": "ForbiddenPage" })) {
    edit(join(folder, name), (text) => text || `export { ${exported} as default } from "lanyard/ui";\n`);
  }
  edit(file, () => (/ from "[@#.]/.test(source) ? around(source) : source));
  return file;
}

/** Adds the path to `ownPages` in the text of lanyard.config.ts. Text that spells it some other way stays as it is. */
export function listAsOwn(text: string, path: string): string {
  const list = /^((?!\s*(\/\/|\/?\*)).*\bownPages: \[)(\s*\])?/m;
  if (list.test(text)) return text.replace(list, (_, start, _comment, end) => `${start}"${path}"${end ? "]" : ", "}`);
  if (/^(?!\s*(\/\/|\/?\*)).*\bownPages\b/m.test(text)) return text;
  return text.replace(/^(export const config\b.*?= \{)\s*?\n?/m, `$1\n  ownPages: ["${path}"],\n`);
}

/** A page that reaches into the engine is public only as a whole, so that its checks stay Lanyard's to fix. */
function around(source: string): string {
  const [, name, parameters = ""] = source.match(/^export default async function (\w+)\(([^)]*)\)/m) ?? [];
  const props = parameters.match(/PageProps.*/)?.[0];
  return `${props ? 'import type { PageProps } from "lanyard/auth";\n' : ""}import { ${name}, titled } from "lanyard/ui";

${source.match(/^export const generateMetadata.*/m)}

// Add what you need around it, or put a page of your own in its place.
export default function Page(${props ? `props: ${props}` : ""}) {
  return <${name} ${props ? "{...props} " : ""}/>;
}
`;
}
