// Times `lanyard import aspnet` on a made-up export: npx tsx tools/bench/import.ts [users]
// It makes a database of its own on the server of TEST_DATABASE_URL.
import { execFileSync } from "node:child_process";
import { randomBytes, randomUUID } from "node:crypto";
import { appendFileSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createTestDatabase } from "@/lib/testing/database";
import { testSettings } from "@/lib/testing/settings";
import { makeAspNetHash } from "@/tools/testing/aspnet-hash";

const count = Number(process.argv[2] ?? 100_000);
if (!Number.isInteger(count) || count < 1) throw new Error("The number of users must be a whole number.");
if (!process.env.TEST_DATABASE_URL) throw new Error("Set TEST_DATABASE_URL to a PostgreSQL server.");

const folder = mkdtempSync(join(tmpdir(), "lanyard-bench-"));
const add = (table: string, ...values: unknown[]) => appendFileSync(join(folder, `AspNet${table}.csv`), `${values}\n`);
const random = (bytes: number) => randomBytes(bytes).toString("hex");

/** Everyone has a password, a role and two claims. Half have a login with tokens, and a tenth a second factor. */
function writeExport() {
  const hash = makeAspNetHash("a password for the benchmark");
  add(
    "Users",
    "Id,UserName,NormalizedUserName,Email,NormalizedEmail,EmailConfirmed,PasswordHash,SecurityStamp,ConcurrencyStamp,PhoneNumber,PhoneNumberConfirmed,TwoFactorEnabled,LockoutEnd,LockoutEnabled,AccessFailedCount",
  );
  add("Roles", "Id,Name\n1,Member");
  add("UserRoles", "UserId,RoleId");
  add("UserClaims", "UserId,ClaimType,ClaimValue");
  add("UserLogins", "UserId,LoginProvider,ProviderKey");
  add("UserTokens", "UserId,LoginProvider,Name,Value");

  for (let index = 0; index < count; index++) {
    const [id, email, hasFactor] = [randomUUID(), `user${index}@example.com`, index % 10 === 0];
    const names = [email, email.toUpperCase()];
    add("Users", id, names, names, 1, hash, random(16), randomUUID(), "NULL", 0, hasFactor, "NULL", 1, 0);
    add("UserRoles", id, 1);
    add("UserClaims", id, "department", "Sales");
    add("UserClaims", id, "number", index);
    if (index % 2 === 0) {
      add("UserLogins", id, "Google", index);
      add("UserTokens", id, "Google", "access_token", random(110));
      add("UserTokens", id, "Google", "refresh_token", random(50));
      add("UserTokens", id, "Google", "expires_at", "2026-03-01T12:34:56.1234567+00:00");
    }
    if (hasFactor) {
      add("UserTokens", id, "[AspNetUserStore]", "AuthenticatorKey", "A".repeat(32));
      add(
        "UserTokens",
        id,
        "[AspNetUserStore]",
        "RecoveryCodes",
        Array.from({ length: 10 }, () => random(4)).join(";"),
      );
    }
  }
}

const printUsage = `process.on("exit", () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const figures = [process.uptime(), (userCPUTime + systemCPUTime) / 1e6, maxRSS / 1024].map(Math.round);
  console.log("\\n%d s in all, %d s of CPU, %d MB at most", ...figures);
});`;

const database = await createTestDatabase();
try {
  writeExport();
  const bytes = readdirSync(folder).reduce((sum, file) => sum + statSync(join(folder, file)).size, 0);
  console.log(`The export has ${Math.round(bytes / 1e6)} MB.\n`);
  const env = { ...testSettings, DATABASE_URL: database.url, AUTH_GOOGLE_ID: "id", AUTH_GOOGLE_SECRET: "secret" };
  const command = [
    "--import",
    `data:text/javascript,${encodeURIComponent(printUsage)}`,
    "lib/cli/lanyard.js",
    "import",
    "aspnet",
    folder,
  ];
  execFileSync(process.execPath, command, {
    env: { ...env, LOG_LEVEL: "warn", NODE_ENV: "production" },
    stdio: "inherit",
  });
} finally {
  rmSync(folder, { recursive: true });
  await database.stop();
}
