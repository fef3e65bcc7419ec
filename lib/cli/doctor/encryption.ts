import type { EncryptedColumn } from "@/lib/platform/crypto/encrypted-column";
import { allEncryptedColumns, countOutside } from "@/lib/platform/crypto/rekey";
import { keyPrefixes, newestPrefix } from "@/lib/platform/crypto/seal";
import { describeError } from "@/lib/platform/log/log";
import { type Finding, fault, note, ok, warning } from "./finding";

export async function checkEncryption(): Promise<Finding[]> {
  const findings: Finding[] = [];
  try {
    for (const column of await allEncryptedColumns()) findings.push(...(await checkColumn(column)));
  } catch (error) {
    findings.push(fault(describeError(error)));
  }
  return findings.length > 0 ? findings : [ok("Every encrypted value is under the first key.")];
}

async function checkColumn(column: EncryptedColumn): Promise<Finding[]> {
  const name = `${column.table}.${column.column}`;
  const old = await countOutside(column, [newestPrefix()]);
  if (old === 0) return [];
  const lost = await countOutside(column, keyPrefixes());
  if (lost > 0) return [warning(`Values in ${name} under no key of AUTH_TOKEN_KEYS: ${lost}. Put their key back.`)];
  return [note(`Values in ${name} under an older key: ${old}. Run \`lanyard rekey\` before you drop it.`)];
}
