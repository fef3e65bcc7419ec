// What a new project holds. Most of it is this repository's own app, which the package ships as it is.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { localServices, testTools, versionsOf } from "@/lib/dev/packages";
import { SHIPPED_PRISMA } from "@/lib/next/models";
import { githubPeers } from "@/lib/next/peers";
import { GENERATED } from "@/lib/next/routes";
import { agentsNote } from "./agents-note";
import { manifest, packageRoot, requiredPeers } from "./package";

/** `files` in package.json has Lanyard's own first, and then those that a project gets. */
const copied = manifest.files.slice(manifest.files.indexOf("app")).filter((path) => !path.startsWith("!"));

/** By their paths, which have forward slashes. `vendorLanyard` then adds Lanyard itself. */
export function starterFiles(name: string): Map<string, Buffer | string> {
  const prisma = ["schema", "migrations"].flatMap((folder) => read(join(SHIPPED_PRISMA, folder), `prisma/${folder}`));
  return new Map<string, Buffer | string>([
    ...copied.flatMap((path) => read(join(packageRoot, path), path)),
    ...prisma,
    ["package.json", json(starterManifest(name))],
    ["tsconfig.json", tsconfig()],
    ["README.md", readme(name)],
    ["AGENTS.md", agentsNote],
    [".gitignore", gitignore],
    ["playwright.config.ts", testConfig("playwrightConfig")],
    ["vitest.config.ts", testConfig("vitestConfig")],
  ]);
}

function read(source: string, path: string): [string, Buffer][] {
  if (!existsSync(source) || path.endsWith(GENERATED) || /\.test\.ts$|\.DS_Store$/.test(path)) return [];
  if (statSync(source).isFile()) return [[path, readFileSync(source)]];
  return readdirSync(source).flatMap((name) => read(join(source, name), `${path}/${name}`));
}

export function starterManifest(name: string) {
  const types = ["typescript", "@types/node", "@types/react", "@types/react-dom"];
  const tools = ["prisma", "@next/env", "tailwindcss", "@tailwindcss/postcss"];
  const install = "npm ls >/dev/null 2>&1 || npm install --include=dev --no-audit --no-fund";
  return {
    name,
    version: "0.1.0",
    private: true,
    type: "module",
    engines: manifest.engines,
    lanyard: { prismaClient: "./prisma/generated/client.ts" },
    scripts: {
      predev: install,
      dev: "lanyard dev",
      pretest: install,
      test: "lanyard test",
      lint: "tsc",
      prepare: "prisma generate --no-hints",
      build: "prisma generate && next build",
      start: "exec next start",
      worker: "exec lanyard worker",
      migrate: "lanyard migrate",
      "migrate:new": "lanyard migrate:new",
      lanyard: "lanyard",
    },
    // Octokit is for the GitHub example.
    dependencies: versionsOf([...requiredPeers, "@prisma/client", ...githubPeers]),
    devDependencies: versionsOf([...localServices, ...testTools, ...types, ...tools]),
  };
}

const json = (value: object) => `${JSON.stringify(value, null, 2)}\n`;

function tsconfig() {
  const { compilerOptions } = JSON.parse(readFileSync(join(packageRoot, "tsconfig.json"), "utf8"));
  const paths = { "@/*": ["./*"], "#owner/*": ["./*"], "#prisma-client": ["./prisma/generated/client.ts"] };
  const own = ["next-env.d.ts", "**/*.ts", "**/*.tsx", ".next/types/**/*.ts", ".next/dev/types/**/*.ts"];
  return json({
    compilerOptions: { ...compilerOptions, paths },
    include: [...own, "node_modules/lanyard/dist/lib/sessions/session-user.d.mts"],
    exclude: ["**/*.test.ts", "**/*.spec.ts"],
  });
}

const testConfig = (name: string) => `import { ${name} } from "lanyard/testing";\n\nexport default ${name}();\n`;

// npm ships no .gitignore.
const gitignore = `node_modules/
.next/
.lanyard/
.vercel/
prisma/generated/
test-results/
next-env.d.ts
*.tsbuildinfo
.env
.env.*
!.env.example
.DS_Store
`;

const readme = (name: string) => `# ${name}

\`\`\`sh
npm run dev   # Starts the app, a database, an inbox and two local providers.
npm test
\`\`\`

Each command installs what it needs. Sign-in comes from Lanyard, which is in \`vendor/\`: commit that folder with the rest.

| File | Holds |
| --- | --- |
| \`app/\` | Your pages, actions and routes, and the theme |
| \`lanyard.config.ts\` | Ways to sign in, sign-up fields, callbacks, events, features and roles |
| \`messages/en/product.json\` | The product's name, and your texts |
| \`prisma/schema/\` | Your models and Lanyard's |
| \`e2e/product-access.ts\` | Who may open each of your routes |

The manual is in \`node_modules/lanyard/docs/\`. Begin with \`your-product.md\`.
`;
