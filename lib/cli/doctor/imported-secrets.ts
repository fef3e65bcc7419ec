import { config } from "@/lib/platform/config/config";
import type { Json } from "@/lib/platform/config/types";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { mayBeSecret } from "../import/secrets";
import { type Finding, warning } from "./finding";

/** The import of 0.2.0 kept any column as a claim. Each name is judged by one of its values. */
export async function checkImportedSecrets(): Promise<Finding[]> {
  const claims = await db().$queryRaw<{ name: string; value: Json }[]>`
    SELECT DISTINCT ON (name) name, value
    FROM ${table("UserClaim")} JOIN ${table("ImportedUser")} USING ("userId")`;
  return claims
    .filter(({ name, value }) => mayBeSecret(name, value) && !config().serverOnlyClaims.some((each) => each === name))
    .map(({ name }) =>
      warning(
        `Imported users have the claim "${name}", which looks like a secret. Delete its rows from the table UserClaim, or list it in serverOnlyClaims.`,
      ),
    );
}
