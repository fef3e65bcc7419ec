// The files of 0.2.0 that stay with the owner, and what each needs now that Lanyard is a package.
import { MALFORMED_PATH } from "@/lib/http/malformed-path";
import { NO_SCRIPT_POLICY } from "@/lib/http/no-script-policy";
import { withLanyardAround } from "../project-files";

/** These become the starter's, whatever they held. */
export const REPLACED = ["auth.ts", "prisma.config.ts", "playwright.config.ts", "vitest.config.ts"];

/** These become the starter's unless the owner has changed them. */
export const RENEWED = [
  ...["README.md", ".env.example", "jobs.ts", "proxy.ts", "instrumentation.ts", "next.config.ts"],
  ...["app/(product)/page.tsx", "app/forbidden.tsx", "app/not-found.tsx"],
];

/** These stay, changed or not. */
export const KEPT = [
  /^(lanyard\.config\.ts|mcp-tools\.ts|mail-layout\.tsx|features\/index\.ts|e2e\/product-access\.ts)$/,
  /^(app\/(layout\.tsx|globals\.css|icon\.svg)|components\/styles\.css|lib\/utils\.ts)$/,
  /^messages\/(languages\.ts|\w+\/product\.json)$/,
  /^(features\/)?example\/(?!.*\.test\.ts$)/,
  /^(\.dockerignore|\.gitignore|\.npmrc|Dockerfile|LICENSE|compose\.yaml|deploy\/.*|postcss.*)$/,
  /^(biome|components|tsconfig|tsconfig\.build|vercel)\.json$/,
];

/** Lanyard's frame went around each page from this file, so the owner's layout needs no change. */
export const TEMPLATE = 'export { Site as default } from "lanyard/ui";\n';

const inPlaceOfImport = (text: string, name: string, value: string) =>
  text.replace(new RegExp(`import \\{ ${name} \\} from .*`), () => `const ${name} = ${JSON.stringify(value)};`);

export const edits: Record<string, (text: string) => string> = {
  "next.config.ts": (text) =>
    withLanyardAround(
      inPlaceOfImport(inPlaceOfImport(text, "MALFORMED_PATH", MALFORMED_PATH), "NO_SCRIPT_POLICY", NO_SCRIPT_POLICY),
    ),
  "instrumentation.ts": (text) =>
    text.replace(/\.\/instrumentation-node(.\)\))\.startServer/, "lanyard/instrumentation$1.register"),
  "tsconfig.json": (text) => text.replace('"lib/sessions/', '"node_modules/lanyard/dist/lib/sessions/'),
  Dockerfile: (text) => text.replace(/^COPY package\.json .*\n/gm, "$&COPY vendor vendor\n"),
  "features/index.ts": (text) =>
    text
      .replace(/^ *(apiKeys|emailCode|organizations|oauthServer): \{(.*|\n[\s\S]*?\n *)\},\n/gm, "")
      .replace(/^ *\/\/ (Lanyard's\.|Yours go below this line).*\n/gm, "")
      .replace(/,\s*onByDefault: true/g, "")
      .replace("Every feature,", "Your features,"),
  "features/example/github-card.tsx": (text) =>
    text.replace(/^import \{ asPicture \}.*\n/m, "").replace(/asPicture\(([^()]*)\)/, "$1"),
  "messages/languages.ts": (text) => text.replace(/^ *(de|es): .*\n/gm, ""),
  // The home page was on Lanyard's list.
  "e2e/product-access.ts": (text) =>
    /["']GET \/["']/.test(text)
      ? text
      : text.replace(/^( *open: \[)(\])?/m, (_, start, end) => `${start}"GET /"${end ?? ", "}`),
  // The rest makes classes of the theme and styles plain elements, which the owner's pages rely on.
  "components/styles.css": (text) =>
    text
      .replace(/\n *\/\* Released names[\s\S]*?--color-danger-soft:.*\n/, (block) =>
        block
          .replace(/^ *(\/\* Released names.*|--[\w-]+: (color-mix\(in oklab, )?var\(--.*)\n/gm, "")
          .replace(/^\n$/, ""),
      )
      .replace(/\n\/\* The avatar's menu hangs[\s\S]*?\n\}\n/, "")
      .replace(/\n\/\* The states of a form[\s\S]*?\[data-needs-script\][^}]*\}\s*\}\n/, ""),
};
