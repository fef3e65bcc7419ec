import { clientIpWarning } from "@/lib/http/client-ip";
import { appUrl } from "@/lib/http/urls";
import { parseSettings, settings } from "@/lib/platform/config/settings";
import { activeFeatures } from "@/lib/platform/features";
import { describeError } from "@/lib/platform/log/log";
import { settingsProblems } from "@/lib/providers/check-settings";
import { parseProviders } from "@/lib/providers/registry";
import { checkDatabase } from "./database";
import { checkEncryption } from "./encryption";
import { type Finding, fault, note, ok, warning } from "./finding";
import { checkImportedSecrets } from "./imported-secrets";
import { checkMail } from "./mail";
import { checkProvider } from "./provider";

type Section = { title: string; findings: Finding[] };

/** Checks all that it can, and changes nothing. */
export async function examine(): Promise<Section[]> {
  const problems = settingsProblems().map(fault);
  if (!parseSettings().settings) {
    return [{ title: "Settings", findings: [...problems, note("The other checks wait for these.")] }];
  }

  const parsed = parseProviders(settings().environment);
  const providers = parsed.providers.filter(
    ({ id }) => !parsed.problems.some((problem) => problem.startsWith(`AUTH_${id.toUpperCase()}_`)),
  );
  const section = async (title: string, findings: Promise<Finding[]>) => ({ title, findings: await findings });
  return Promise.all([
    {
      title: "Settings",
      findings: [...(problems.length > 0 ? problems : [ok(`The app is at ${appUrl()}.`)]), ...checkClientIp()],
    },
    section("Features", checkFeatures()),
    section("Database", checkDatabase(providers).then(withStoredData)),
    section("Mail", checkMail()),
    ...providers.map((provider) => section(provider.name, checkProvider(provider))),
  ]);
}

async function withStoredData(database: Finding[]): Promise<Finding[]> {
  if (database.some(({ level }) => level === "fault")) return database;
  return [...database, ...(await checkEncryption()), ...(await checkImportedSecrets())];
}

function checkClientIp(): Finding[] {
  const text = clientIpWarning();
  return text ? [warning(text)] : [];
}

async function checkFeatures(): Promise<Finding[]> {
  try {
    const names = (await activeFeatures()).map(({ name }) => name);
    return [ok(`Turned on: ${names.join(", ") || "none"}.`)];
  } catch (error) {
    return [fault(describeError(error))];
  }
}
