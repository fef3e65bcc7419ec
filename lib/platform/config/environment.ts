import { readFileSync } from "node:fs";
import { schemaProblems, withSchemaOf } from "./database-schema";
import { isUtf8Text, loadEnvFiles } from "./env-file";
import { vercelSettings } from "./vercel";

// Other programs have `_FILE` variables too, such as SSL_CERT_FILE.
const ownSetting =
  /^(AUTH_\w+|DATABASE_(URL|CA|POOL_SIZE)|DIRECT_URL|SMTP_URL|MAIL_FROM|RESEND_API_KEY|TURNSTILE_SECRET_KEY|SERVICE_API_KEY|CRON_SECRET|CLIENT_IP_HEADER)$/;

/** Whether a variable is one of Lanyard's settings, or names the file of one. */
export function isSetting(name: string) {
  return ownSetting.test(name.replace(/_FILE$/, ""));
}

/**
 * The environment with the `.env` files under it, the same in the app, the worker and the command line. Values are
 * trimmed, a blank one is left out, and `<NAME>_FILE` gives `<NAME>` from a mounted file. No problem quotes a value.
 */
export function readEnvironment(): { values: Record<string, string>; problems: string[] } {
  const problems = loadEnvFiles(isSetting);
  const values: Record<string, string> = {};
  for (const [name, value] of Object.entries(process.env)) {
    if (value?.trim()) values[name] = value.trim();
  }

  for (const [pointer, path] of Object.entries(values)) {
    if (!pointer.endsWith("_FILE") || !isSetting(pointer)) continue;
    const name = pointer.slice(0, -"_FILE".length);
    delete values[pointer];
    if (name in values) {
      problems.push(`${name} and ${pointer} are both set. Remove one.`);
      continue;
    }
    try {
      const text = readFileSync(/* turbopackIgnore: true */ path, "utf8").trim();
      if (text && isUtf8Text(text)) values[name] = text;
      else problems.push(`${pointer} names a file that is empty or not UTF-8. Save the value in it as UTF-8.`);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      problems.push(`${pointer} names a file that cannot be read (${code}). Check its path and permissions.`);
    }
  }
  if (values.VERCEL) Object.assign(values, vercelSettings(values));
  if (values.DATABASE_URL && values.DIRECT_URL)
    values.DIRECT_URL = withSchemaOf(values.DATABASE_URL, values.DIRECT_URL);
  return { values, problems: [...problems, ...schemaProblems(values)] };
}
