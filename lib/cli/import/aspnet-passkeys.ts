import { idKey } from "./gather";
import type { Context, Passkey } from "./person";
import { readName } from "./profile";
import { cellsOf, parseObject } from "./read-json";
import { Row } from "./row";

/** Reads a row of AspNetUserPasskeys, whose fields are JSON in `Data` or, in an earlier layout, columns. */
export function readPasskey(row: Row, userId: string, context: Context): Passkey {
  const json = row.text("Data");
  const data = json
    ? new Row({ place: row.place, cells: cellsOf(parseObject(json) ?? row.fail("Data is not a JSON object.")) })
    : row;
  return {
    place: row.place,
    id: row.bytes("CredentialId"),
    publicKey: data.bytes("PublicKey"),
    // The handle is the id as .NET spelt it, which a GUID that SQL Server put in capitals no longer shows.
    userHandle: idKey(userId) === userId ? Buffer.from(userId).toString("base64url") : "",
    counter: data.count("SignCount") ?? 0,
    deviceType: data.boolean("IsBackupEligible") ? "multiDevice" : "singleDevice",
    backedUp: data.boolean("IsBackedUp") ?? false,
    transports: data
      .text("Transports")
      ?.match(/[a-z-]+/g)
      ?.join(),
    name: readName(data, "Name", context),
    createdAt: data.time("CreatedAt"),
  };
}
