// An app as create-next-app leaves it with a src/ folder and no Tailwind, and then with users and an /admin of its own.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { versionsOf } from "@/lib/dev/packages";

export function writeFiles(files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, typeof content === "string" ? content : JSON.stringify(content, null, 2));
  }
}

export const ownTable = `CREATE TABLE "User" (id serial PRIMARY KEY, nickname text); INSERT INTO "User" VALUES (1, 'Kept')`;

export const stockApp = {
  "package.json": {
    name: "shop",
    private: true,
    scripts: { build: "next build" },
    dependencies: versionsOf(["next", "react", "react-dom", "pg"]),
    devDependencies: versionsOf(["typescript", "@types/node", "@types/react", "@types/react-dom", "@types/pg"]),
  },
  "tsconfig.json": {
    compilerOptions: {
      target: "ES2017",
      lib: ["dom", "dom.iterable", "esnext"],
      strict: true,
      skipLibCheck: true,
      noEmit: true,
      module: "esnext",
      moduleResolution: "bundler",
      jsx: "react-jsx",
      paths: { "@/*": ["./src/*"] },
    },
    include: ["next-env.d.ts", "**/*.ts", "**/*.tsx"],
    exclude: ["node_modules"],
  },
  ".gitignore": "/node_modules\n/.next/\n.env*\n*.tsbuildinfo\nnext-env.d.ts\n",
  "next.config.ts": `import type { NextConfig } from "next";

const nextConfig: NextConfig = {};

export default nextConfig;
`,
  "src/app/globals.css": `:root { --background: #ffffff; --foreground: #171717; }
@media (prefers-color-scheme: dark) {
  :root { --background: #0a0a0a; --foreground: #ededed; color-scheme: dark; }
}
* { box-sizing: border-box; padding: 0; margin: 0; }
body { color: var(--foreground); background: var(--background); font-family: Arial, sans-serif; }
a { color: inherit; text-decoration: none; }
`,
  "src/app/layout.tsx": `import Link from "next/link";
import "./globals.css";

export default function Layout({ children }: { children: React.ReactNode }) {
  return (
    <html lang="en">
      <body>
        <nav id="shop"><Link href="/">The shop</Link></nav>
        {children}
      </body>
    </html>
  );
}
`,
  "src/app/page.tsx": `export default function Home() {
  return <main><h1>Shop</h1><ul><li>Maps</li></ul><input aria-label="Search" /><button>Go</button></main>;
}
`,
  "src/app/admin/page.tsx": "export default function Admin() {\n  return <h1>The shop's admin</h1>;\n}\n",
};

/** What the app's developer writes once Lanyard is there. */
export const usingLanyard = {
  "src/app/orders/page.tsx": `import { requireAccessToken, requireSession } from "@/auth";

export default async function Orders() {
  const { claims } = await requireSession();
  const token = await requireAccessToken("local");
  return <main><h1>Orders of {String(claims["urn:local:department"])}</h1><code>{token.ok && token.accessToken}</code></main>;
}
`,
  "src/app/refunds/page.tsx": `import { requireSession } from "@/auth";

export default async function Refunds() {
  await requireSession({ role: "Admin" });
  return <h1>Refunds</h1>;
}
`,
  "src/app/api/globals/route.ts": `import pg from "pg";
import { getSession } from "@/auth";

export async function GET() {
  await getSession();
  console.error("The shop's own line");
  const dispatcher = Reflect.get(globalThis, Symbol.for("undici.globalDispatcher.1"));
  return Response.json({ datesAsUtc: pg.defaults.parseInputDatesAsUTC, dispatcher: dispatcher.constructor.name });
}
`,
};
