import { expect, test } from "vitest";
import { rewriteImports } from "./imports";
import { releasedFiles } from "./release";
import { COMMAND, renameColours, renamePaths } from "./renames";
import { stepsSince } from "./steps";

const removed = new Set(releasedFiles.filter((path) => !/^(auth|lib\/utils|features\/index)\.ts$/.test(path)));
const rewrite = (text) => rewriteImports("lib/mine.ts", text, removed);

test.each([
  ['import { db as client, type Json } from "@/lib";', 'import { db as client, type Json } from "lanyard";'],
  ["import type { Session } from './sessions/shape.js'", "import type { Session } from 'lanyard/auth'"],
  ['export { useT } from "#texts";', 'export { useT } from "lanyard/ui";'],
  ['import { test } from "../e2e/fixtures";', 'import { test } from "lanyard/testing";'],
  ['import * as lanyard from "@/lib";', 'import * as lanyard from "lanyard";'],
  ['declare module "@/lib/events/types" {}', 'declare module "lanyard" {}'],
  ['const { emit } = await import("@/lib/events/emit");', 'const { emit } = await import("lanyard");'],
  ['(await import("@/components/card")).Card', '(await import("lanyard/ui")).Card'],
  ['import { Prisma } from "./db/generated/client";', 'import { Prisma } from "@/prisma/generated/client";'],
  [
    'import {\n  refuse, // Why.\n  noticeUrl,\n} from "@/lib/http/refusal";',
    '// Why.\nimport { refuse } from "lanyard";\nimport { noticeUrl } from "lanyard/auth";',
  ],
  [
    'import { Card } from "@/components/card";\nimport { Page } from "@/components/page";\n',
    'import { Card, Page } from "lanyard/ui";\n',
  ],
])("%s", (before, text) => expect(rewrite(before)).toEqual({ text, left: [] }));

test.each(["@/auth", "@/lib/utils", "./billing", "@/components/ui/button", "@/features", "lib"])("%s stays", (from) => {
  const text = `import { Button, db } from "${from}";`;
  expect(rewrite(text)).toEqual({ text, left: [] });
});

test("an import that is not public stays, and is named", () => {
  expect(rewrite('import { db, refreshDb } from "@/lib/db/client";\nexport * from "./crypto/aes";')).toEqual({
    text: 'import { db } from "lanyard";\nimport { refreshDb } from "@/lib/db/client";\nexport * from "./crypto/aes";',
    left: ["lib/mine.ts: refreshDb from @/lib/db/client", "lib/mine.ts: all from ./crypto/aes"],
  });
});

test.each([
  ["lib/sessions/end", "endSessions"],
  ["lib/db/pool", "pool"],
  ["lib/metrics/metrics", "count"],
  ["lib/background/background", "finishBackgroundWork"],
  ["lib/providers/supplied", "supplyProvider"],
  ["lib/second-factor/reset-second-factor", "resetSecondFactor"],
  ["lib/sessions/signed-in-form", "sessionForm"],
  ["lib/config/locales", "locales"],
  ["lib/http/serve-page", "servePage"],
  ["messages", "t, translatorFor"],
  ["app/show-not-found", "showNotFound"],
  ["components/time", "formatDay, formatTime"],
  ["features/organizations/audit", "auditOrganization"],
  ["features/organizations/access", "seedOrganization"],
  ["dev/stand-ins/generic", "makePerson, startStandIn"],
  ["dev/testing/world", "useSettings, useConfig, useStandIn, useInbox"],
  ["dev/testing/factors", "giveAuthenticator"],
  ["dev/testing/passkey", "TestPasskey"],
])("what the manual of 0.2.0 takes from %s is public", (path, names) => {
  expect(rewrite(`import { ${names} } from "@/${path}";`).text).toMatch(/^[^@]* from "lanyard[^@]*$/);
});

test.each([
  ["node cli/lanyard.js doctor", `node ${COMMAND} doctor`],
  ["node --import tsx /srv/app/cli/worker.ts", `node /srv/app/${COMMAND} worker`],
  ['CMD ["node", "--import", "tsx", "cli/worker.ts"]', `CMD ["node", "${COMMAND}", "worker"]`],
  ["npx tsx cli/worker.ts", `node ${COMMAND} worker`],
  ['"seed": "tsx scripts/seed.ts --all"', `"seed": "node ${COMMAND} run scripts/seed.ts --all"`],
])("%s", (before, after) => {
  expect(renamePaths(before)).toBe(after);
  expect(renamePaths(after)).toBe(after);
});

test("only the old colour classes are renamed", () => {
  const before = '"text-muted hover:bg-surface/50 border-t-line text-accent bg-accent-soft bg-danger-soft"';
  const after = '"text-muted-foreground hover:bg-card/50 border-t-border text-primary bg-accent bg-destructive/10"';
  expect(renameColours(before, "")).toBe(after);
  const others = '"bg-muted text-accent-foreground /go-to-page bg-ink"';
  expect(renameColours(others, "--color-ink: black;")).toBe(others);
});

test("the steps are those of newer versions, the oldest first", () => {
  const changelog = "# Changelog\n\n## 0.10.0\n\nTen\n\n## 0.4.0\n\n### Four\n\n## 0.3.0\n\nThree\n";
  expect(stepsSince("0.3.0", changelog)).toEqual(["## 0.4.0\n\n### Four", "## 0.10.0\n\nTen"]);
  expect(stepsSince("0.10.0", changelog)).toEqual([]);
});
