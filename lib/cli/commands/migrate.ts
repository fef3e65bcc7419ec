import { Command } from "commander";
import { appUrl } from "@/lib/http/urls";
import { readEnvironment } from "@/lib/platform/config/environment";
import { parseSettings, postgresUrl } from "@/lib/platform/config/settings";
import { describeCopy, findOriginal, recordSite } from "@/lib/platform/db/site";
import { applyMigrations } from "../apply-migrations";

// Only a deploy on Vercel loads these. They need the database client, which a fresh clone has not generated yet.
const checks = () => import("@/lib/providers/check-settings");
const mark = () => import("../production-mark");

export const migrate = new Command("migrate").description("bring the database up to date").action(async () => {
  const { values, problems } = readEnvironment();
  if (problems.length > 0) throw new Error(problems.join("\n"));
  const url = values.DIRECT_URL ?? values.DATABASE_URL;
  if (!url) throw new Error("DATABASE_URL is not set. Set it to a PostgreSQL URL. (`npm run dev` migrates its own.)");
  const { error } = postgresUrl.safeParse(url);
  if (error) throw new Error(`${values.DIRECT_URL ? "DIRECT_URL" : "DATABASE_URL"} ${error.issues[0]?.message}`);
  // On Vercel this is the last step of a deploy, and the last chance to keep a broken one from going live.
  if (values.VERCEL) (await checks()).exitOnWrongSettings();
  if (values.VERCEL_ENV === "preview") await (await mark()).refuseProduction(url);
  console.log(await applyMigrations(url, values.DATABASE_CA));
  if (values.VERCEL_ENV === "production") await (await mark()).markProduction(url);
  // Migrating needs only the database's URL. Without the other settings, the app records its site when it starts.
  if (!parseSettings().settings) return;
  if (values.VERCEL_ENV === "production" && !isSetByOwner("AUTH_URL")) await refuseNewDomain();
  const original = await recordSite();
  if (original) console.log(describeCopy(original));
  else if (values.VERCEL_ENV !== "preview") console.log(`The database belongs to ${appUrl()}.`);
});

const isSetByOwner = (name: string) => Boolean(process.env[name]?.trim() || process.env[`${name}_FILE`]?.trim());

/** Vercel names the project's shortest domain, so adding one would change the origin of passkeys and redirect URIs. */
async function refuseNewDomain(): Promise<void> {
  const [before, now] = [await findOriginal(), appUrl()];
  if (!before) return;
  throw new Error(
    `This site has been ${before}, and Vercel now calls it ${now}. To stay, set AUTH_URL=${before}. To move, set AUTH_URL=${now} and run \`lanyard site moved\`. Passkeys and redirect URIs do not move with it.`,
  );
}
