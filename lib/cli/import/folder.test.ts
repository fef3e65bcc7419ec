import fc from "fast-check";
import { expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { makeAspNetHash } from "@/tools/testing/aspnet-hash";
import { aspNetFolder, aspNetUser, toCsv } from "@/tools/testing/exports";
import { tempFolder } from "@/tools/testing/folder";
import { aspnet } from "./aspnet";
import { openFolder } from "./folder";
import { importUsers } from "./import-users";
import { readJson } from "./read-json";

const runs = { seed: 6, numRuns: 60 };
const table = { name: "People", aliases: [], required: ["Id", "UserName"], optional: [] };

async function all(rows) {
  const found = [];
  for await (const row of rows) found.push(row);
  return found;
}

async function read(file, content, encoding?) {
  const source = await openFolder(tempFolder({ [file]: content }), encoding);
  return all(source.read(file, table, () => {}));
}

const clean = "Id,UserName,Note\n1,Zoë,\n2,Omar,hi\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["a byte order mark and CRLF", `\uFEFF${clean.replaceAll("\n", "\r\n")}`],
  ["UTF-16 with tabs", utf16(`\uFEFF${clean.replaceAll(",", "\t")}`)],
  ["big-endian UTF-16 with no mark", utf16(clean).swap16()],
  ["Excel's sep line and empty rows", "sep=;\nId;UserName;Note;;\n1;Zoë;;;\n;;;;\n2;Omar;hi;;\n"],
  ["a title", `Users, by "Id\n\n${clean}`],
  ["snake case and MySQL's null", '"ID","user_name","NOTE"\n1,Zoë,\\N\n2,Omar,hi'],
  ["sqlcmd's frame", "Id,UserName,Note\n--,--------,----\n 1,Zoë   ,NULL\n 2,Omar  ,hi\n\n(2 rows affected)\n"],
  ["psql's frame", " Id | UserName | Note\n----+----------+------\n  1 | Zoë      | \n  2 | Omar     | hi\n(2 rows)\n"],
  ["the header twice", "Id,UserName,Note\n1,Zoë,\nId,UserName,Note\n2,Omar,hi\n"],
])("a CSV file with %s reads like a clean one", async (_name, content) => {
  expect((await read("a.csv", content)).map(({ cells }) => cells)).toEqual([
    { id: "1", username: "Zoë" },
    { id: "2", username: "Omar", note: "hi" },
  ]);
});

test.each([
  ["a.csv", "1,Zoë,\n", "a.csv has no header"],
  ["a.csv", "Id,Name\n1,Zoë\n", "a.csv has no column UserName"],
  ["a.csv", "Id,UserName,user_name\n", "has the column user_name twice"],
  ["a.csv", `${clean}3,"secret,\n4,x,\n`, /^a.csv, line 4 or below: a quote is never closed.$/],
  ["a.csv", Buffer.from(clean, "latin1"), "--encoding windows-1252"],
  ["a.json", '[{"Id":1},\n{"Id":2}', "a.json, line 2: the file is cut short"],
  ["a.json", "[\n[1,2]]", "a.json, line 2: expected a row"],
  ["a.xlsx", "PK", "neither CSV nor JSON"],
])("a broken %s is refused with its cause (%#)", async (file, content, message) => {
  await expect(read(file, content)).rejects.toThrow(message);
});

test("a row that is not JSON is named without its text, and costs no other row", async () => {
  const rows = await read("a.json", '[{"Id":1},\n{"Id":secret},\n{"Id":3}]');
  expect(rows.map(({ fault }) => fault)).toEqual([
    undefined,
    "The row is not valid JSON, or has a key twice.",
    undefined,
  ]);
  expect(rows[1].place).toBe("a.json, line 2");
});

test("a named encoding reads a file that Excel saved", async () => {
  const [row] = await read("a.csv", Buffer.from("Id,UserName\n1,Zo\xeb \x80\n", "latin1"), "windows-1252");
  expect(row.cells.username).toBe("Zoë €");
});

test("a named encoding leaves a UTF-8 file as it is", async () => {
  const [row] = await read("a.csv", clean, "windows-1252");
  expect(row.cells.username).toBe("Zoë");
});

test("a row is named by the line on which it starts", async () => {
  const rows = await read("a.csv", 'Title\r\nId,UserName\r\n1,"a\r\nb"\r\n\r\n2,c\r\n');
  expect(rows.map(({ place }) => place)).toEqual(["a.csv, line 3", "a.csv, line 6"]);
});

test("a line of JSON may begin with a list", async () => {
  const rows = await read("a.json", '{"Logins":[{"Id":7}],"Id":1}\n{"Logins":[],"Id":2}\n');
  expect(rows.map(({ cells }) => cells.id)).toEqual(["1", "2"]);
});

test("a JSON number keeps every digit", async () => {
  const [row] = await read("a.json", '[{"Id":108234567890123456789}]');
  expect(row.cells.id).toBe("108234567890123456789");
});

test("files are found under the names that tools give them, and two for one table are refused", async () => {
  const users = toCsv([aspNetUser()]);
  const dryRun = (files) => importUsers(aspnet, tempFolder(files), { dryRun: true });
  for (const name of ["dbo.AspNetUsers.csv", "asp_net_users.CSV", "AspNetUsers_202603011234.csv", "users.tsv"]) {
    expect((await dryRun({ [name]: users })).users.new).toBe(1);
  }
  await expect(dryRun({ "AspNetUsers.csv": users, "AspNetUsers.json": "[]" })).rejects.toThrow("Both");
});

test("a value with an unquoted comma keeps its user out", async () => {
  const user = aspNetUser();
  const claims = `Id,ClaimType,ClaimValue,UserId\n7,city,Bath, Somerset,${user.Id}\n`;
  const report = await importUsers(
    aspnet,
    tempFolder({ "AspNetUsers.csv": toCsv([user]), "AspNetUserClaims.csv": claims }),
  );
  expect(report.users).toMatchObject({ new: 0, refused: 1 });
  expect(report.format()).toContain("AspNetUserClaims.csv, line 2: The row has 5 values, and the header 4.");
});

test("a last value with an unquoted line break keeps its user out", async () => {
  const [user, next] = [aspNetUser(), aspNetUser()];
  const claims = `UserId,ClaimType,ClaimValue\n${user.Id},address,1 Mill Lane\nBath\n${next.Id},city,York\nnobody,address,a\nb\n`;
  const files = { "AspNetUsers.csv": toCsv([user, next]), "AspNetUserClaims.csv": claims };
  const report = await importUsers(aspnet, tempFolder(files));
  expect(report.users).toMatchObject({ new: 1, refused: 1 });
  expect(await db().user.count({ where: { id: user.Id } })).toBe(0);
  expect(report.format()).toMatch(/AspNetUserClaims.csv, line 3: .* the rest of the row above/);
});

const text = fc
  .string({
    unit: fc.oneof(fc.constantFrom(...'",;\t|\n\\{}[]'), fc.string({ unit: "grapheme", minLength: 1, maxLength: 1 })),
  })
  .map((inner) => `<${inner}>`);
const rows = fc.array(fc.record({ id: text, username: text }, { noNullPrototype: true }), { minLength: 1 });

test("any text survives CSV, whatever the separator, line end and encoding", async () => {
  const dialect = fc.record({
    delimiter: fc.constantFrom(",", ";", "\t", "|"),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  });
  await fc.assert(
    fc.asyncProperty(rows, dialect, fc.constantFrom("utf8", "utf16le"), async (written, options, encoding) => {
      const found = await read("a.csv", Buffer.from(`\uFEFF${toCsv(written, options)}`, encoding));
      expect(found.map(({ cells }) => cells)).toEqual(written);
    }),
    runs,
  );
});

test("any text survives JSON, in any layout and wherever the stream is cut", async () => {
  const layout = fc.constantFrom(
    (list) => JSON.stringify(list, null, 2),
    (list) => JSON.stringify({ People: list }),
    (list) => list.map((row) => JSON.stringify(row)).join("\n"),
  );
  await fc.assert(
    fc.asyncProperty(rows, layout, fc.integer({ min: 12, max: 40 }), async (written, toJson, size) => {
      const pieces = toJson(written).match(new RegExp(`[^]{1,${size}}`, "g"));
      expect((await all(readJson("a.json", pieces, () => {}))).map(({ cells }) => cells)).toEqual(written);
    }),
    runs,
  );
});

test("whatever one cell holds, its user is imported whole, or not at all and with a named problem", async () => {
  const cell = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.constantFrom("NULL", "1", "__proto__", "9999-12-31", "x".repeat(5_000)),
  );
  const PasswordHash = makeAspNetHash("x");
  let count = 0;
  await fc.assert(
    fc.asyncProperty(fc.nat(), cell, async (pick, value) => {
      const user = aspNetUser({ PasswordHash });
      const claims = ["kept", "other"].map((ClaimType) => ({ UserId: user.Id, ClaimType, ClaimValue: count++ }));
      const targets = [
        ...Object.keys(user)
          .slice(1)
          .map((column) => [user, column]),
        [claims[1], "ClaimType"],
        [claims[1], "ClaimValue"],
      ];
      const [row, column] = targets[pick % targets.length];
      row[column] = value;

      const report = await importUsers(aspnet, aspNetFolder({ Users: [user], UserClaims: claims }));
      const stored = await db().user.findUnique({ where: { id: user.Id }, include: { claims: true } });
      if (stored) expect(stored.claims.map(({ name }) => name)).toContain("kept");
      expect([...report.problems.values()].flat()).toEqual(stored ? [] : [expect.stringMatching(/\.csv, line \d/)]);
    }),
    runs,
  );
});
