import { isLosslessNumber, parse, stringify } from "lossless-json";
import { plainName, type RawRow, toCells } from "./row";

// A list of rows, bare or as the only member of an object. Without one, the rows follow each other (JSON Lines).
const listStart = /^\s*(\{\s*"[^"]*"\s*:\s*)?\[/;

/** Exporters leave out a key whose value is null, so no column is required of the file as a whole. */
export async function* readJson(
  name: string,
  text: AsyncIterable<string>,
  onColumn: (column: string) => void,
): AsyncGenerator<RawRow> {
  const known = new Set<string>();
  for await (const { json, line } of splitObjects(name, text)) {
    const place = `${name}, line ${line}`;
    const record = parseObject(json);
    if (!record) {
      // Any of its values may be the id of the user whom it belongs to.
      const values = json.split(/[\s"{}:,]+/);
      const fault = "The row is not valid JSON, or has a key twice.";
      yield { place, cells: toCells(Object.keys(values), values), fault, standsAlone: true };
      continue;
    }
    for (const column of Object.keys(record).filter((key) => !known.has(key))) {
      known.add(column);
      onColumn(column);
    }
    yield { place, cells: cellsOf(record) };
  }
}

/** Numbers keep every digit. */
export function parseObject(json: string): object | undefined {
  try {
    const value = parse(json);
    return typeof value === "object" && value && !Array.isArray(value) && !isLosslessNumber(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function cellsOf(record: object): RawRow["cells"] {
  const values = Object.values(record).map((value) =>
    typeof value === "string" || value === null ? value : stringify(value),
  );
  return toCells(Object.keys(record).map(plainName), values);
}

/** The first row of JSON Lines may begin with a list too, but then it has other members. */
function openingOf(start: string): string {
  const opening = listStart.exec(start)?.[0] ?? "";
  const [firstLine = ""] = start.trimStart().split("\n", 1);
  return Object.keys(parseObject(firstLine) ?? {}).length > 1 ? "" : opening;
}

/** Cuts the text into its rows, so that no file is held whole and each row knows its line. */
async function* splitObjects(name: string, text: AsyncIterable<string>) {
  let closers: string[] | undefined;
  let [line, firstLine, depth] = [1, 1, 0];
  let [inString, isEscaped] = [false, false];
  let carried = "";

  for await (const piece of text) {
    const opening = closers ? "" : openingOf(piece);
    closers ??= opening ? [...(opening.includes("{") ? "]}" : "]")] : [];
    let start = 0;

    for (let at = 0; at < piece.length; at++) {
      const character = piece.charAt(at);
      if (character === "\n") line++;
      if (at < opening.length) continue;

      if (isEscaped) isEscaped = false;
      else if (inString) [inString, isEscaped] = [character !== '"', character === "\\"];
      else if (character === "{") {
        if (depth++ === 0) [start, firstLine, carried] = [at, line, ""];
      } else if (depth === 0) {
        if (character === closers[0]) closers.shift();
        else if (!/[\s,]/.test(character)) throw new Error(`${name}, line ${line}: expected a row, as a JSON object.`);
      } else if (character === '"') inString = true;
      else if (character === "}" && --depth === 0) {
        yield { json: carried + piece.slice(start, at + 1), line: firstLine };
      }
    }
    if (depth > 0) carried += piece.slice(start);
  }
  if (depth > 0 || closers?.length)
    throw new Error(`${name}, line ${firstLine}: the file is cut short, or a quote is never closed.`);
}
