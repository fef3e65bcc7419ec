import { pipeline } from "node:stream";
import { CsvError, parse } from "csv-parse";
import { plainName, type RawRow, toCells } from "./row";
import { checkHeader, type Table } from "./source";

const DELIMITERS = [",", ";", "\t", "|"];
/** "Null" is a family name, and stays. */
const NULLS = ["NULL", "null", "\\N"];
const LINE_ENDS = ["\r\n", "\n", "\r"];
const lineEnd = /\r\n|\n|\r/g;

// What sqlcmd and psql print around the rows: a rule under the header, and a count at the end.
const decoration = /^(-[-+]*|\(\d+ rows?( affected)?\)|Completion time: .*)?$/;

/** `open` gives the file's text from its start. */
export async function* readCsv(
  name: string,
  open: () => AsyncIterable<string>,
  table: Table,
  onColumn: (column: string) => void,
): AsyncGenerator<RawRow> {
  const header = await findHeader(name, open(), table);
  if (!header) return;

  const parser = parse({
    delimiter: header.delimiter,
    record_delimiter: LINE_ENDS,
    relax_column_count: true,
    relax_quotes: true, // Management Studio does not quote a value that holds quotes.
    ltrim: true,
    max_record_size: 4_000_000,
  });
  // An error of either stream ends the loop below.
  const records: AsyncIterable<string[]> = pipeline(skip(open(), header.offset), parser, () => {});
  let columns: string[] | undefined;
  let line = header.line;

  try {
    for await (const values of records) {
      const place = `${name}, line ${line}`;
      line += 1 + (values.join("").match(lineEnd)?.length ?? 0);
      if (!columns) {
        columns = checkHeader(name, values, table);
        for (const column of values) onColumn(column.trim());
      } else if (!isFiller(values, columns)) {
        yield toRow(place, columns, values);
      }
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The parser's own message may quote a secret.
    throw new Error(`${name}, line ${header.line + parser.info.records} or below: a quote is never closed.`);
  }
}

/** The header is the line that names the most required columns. A title may stand above it. Null for an empty file. */
async function findHeader(name: string, text: AsyncIterable<string>, table: Table) {
  let start = "";
  for await (start of text) break;
  if (start.split(lineEnd).every((line) => decoration.test(line.trim()))) return null;

  const wanted = table.required.map(plainName);
  let best = { score: 0, delimiter: "", line: 0, offset: 0 };
  for (const [index, match] of [...start.matchAll(/([^\r\n]*)(?:\r\n|\n|\r|$)/g)].slice(0, 30).entries()) {
    for (const delimiter of DELIMITERS) {
      const names = match[0].split(delimiter).map(plainName);
      const score = wanted.filter((column) => names.includes(column)).length;
      if (score > best.score) best = { score, delimiter, line: index + 1, offset: match.index };
    }
  }
  if (best.score > 0) return best;
  throw new Error(
    `${name} has no header with the columns ${table.required.join(", ")}, split by commas, semicolons, tabs or bars. Export it with column headers.`,
  );
}

async function* skip(text: AsyncIterable<string>, characters: number) {
  let offset = characters;
  for await (const piece of text) {
    yield piece.slice(offset);
    offset = Math.max(0, offset - piece.length);
  }
}

/** An empty row, a decoration, or the header again where two exports were joined. */
function isFiller(values: string[], columns: string[]): boolean {
  return (
    values.every((value) => decoration.test(value.trim())) ||
    values.every((value, index) => plainName(value) === columns[index])
  );
}

function toRow(place: string, columns: string[], written: string[]): RawRow {
  const values = written.map((value) => (NULLS.includes(value.trim()) ? "" : value));
  const width = columns.findLastIndex(Boolean) + 1;
  if (values.length >= width && values.slice(width).every((value) => !value.trim())) {
    return { place, cells: toCells(columns, values) };
  }
  const advice = values.length > width ? "Put quotes around a value that holds the separator." : "Is it cut short?";
  const fault = `The row has ${values.length} values, and the header ${width}. ${advice}`;
  return { place, cells: toCells(Object.keys(values), values), fault };
}
