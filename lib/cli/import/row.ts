import { type DateOrder, parseTime } from "./time";

/** A row as a source gives it. It is plain JSON, so that it can wait on disk. */
export type RawRow = {
  /** Its file and line, or its table and position. */
  place: string;
  /** By `plainName` of the column. A null has no entry. */
  cells: Record<string, string | undefined>;
  /** Set when the values cannot be matched to their columns. */
  fault?: string;
  /** With a fault: it cannot be the rest of the row above. */
  standsAlone?: boolean;
};

/** Keeps one user out. Its message quotes no value that may be a secret. */
export class RowError extends Error {
  constructor(
    readonly place: string,
    cause: string,
  ) {
    super(cause);
  }
}

/** `UserName`, `user_name` and `[User Name]` are one name. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** Trims the values, and leaves out the empty ones. */
export function toCells(columns: string[], values: (string | null | undefined)[]): RawRow["cells"] {
  const cells: RawRow["cells"] = {};
  for (const [index, column] of columns.entries()) {
    const value = values[index]?.trim();
    if (column && value) cells[column] = value;
  }
  return cells;
}

// A spreadsheet keeps 15 digits of a number: it writes Google's 21 as 1.08E+20, or ends them in zeros.
// It also groups digits, adds decimals, and takes digits of other scripts.
const changedNumber = /^(\d+([.,]\d+)?E\+\d+|\d{15}0{5,}|\d{1,3}([.,'\s]\d{3})+|\d+[.,]0+|(?!\d+$)\p{Nd}+)$/iu;

/** Reads a row's values by type. A value that does not fit throws a `RowError`. */
export class Row {
  readonly place: string;
  readonly #cells: RawRow["cells"];
  readonly #dateOrder: DateOrder | undefined;

  constructor({ place, cells, fault }: RawRow, dateOrder?: DateOrder) {
    if (fault) throw new RowError(place, fault);
    this.place = place;
    this.#cells = cells;
    this.#dateOrder = dateOrder;
  }

  fail(cause: string): never {
    throw new RowError(this.place, cause);
  }

  text(column: string): string | undefined {
    const name = plainName(column);
    const value = Object.hasOwn(this.#cells, name) ? this.#cells[name] : undefined;
    if (value?.includes("\0") || value?.isWellFormed() === false) this.fail(`${column} is not valid text.`);
    return value;
  }

  required(column: string): string {
    return this.text(column) ?? this.fail(`${column} is empty.`);
  }

  /** A value that rows or accounts are found by, so that every character counts. */
  key(column: string): string {
    const value = this.required(column);
    if (value.length > 255 || /[\p{Cc}\uFFFD]/u.test(value)) {
      this.fail(`${column} is longer than 255 characters, or holds one that is not printable.`);
    }
    return value;
  }

  /** A key that may be a long number. */
  id(column: string): string {
    const value = this.key(column);
    if (changedNumber.test(value)) {
      this.fail(`${column} is "${value}": a spreadsheet has changed it. Export the column again, as text.`);
    }
    return value;
  }

  boolean(column: string): boolean | undefined {
    const value = this.text(column);
    if (value === undefined) return undefined;
    if (/^(1|t|true|y|yes)$/i.test(value)) return true;
    if (/^(0|f|false|n|no)$/i.test(value)) return false;
    return this.fail(`${column} is neither true nor false. Write 1 or 0.`);
  }

  count(column: string): number | undefined {
    const value = this.text(column);
    if (value === undefined) return undefined;
    return /^\d{1,15}$/.test(value) ? Number(value) : this.fail(`${column} is not a whole number.`);
  }

  time(column: string): Date | undefined {
    const value = this.text(column);
    if (value === undefined) return undefined;
    // Since 1970, in seconds or in milliseconds.
    if (/^\d{10}(\d{3})?$/.test(value)) return new Date(Number(value.padEnd(13, "0")));
    const time = parseTime(value, this.#dateOrder);
    if (time instanceof Date) return time;
    return this.fail(
      time === "ambiguous"
        ? `${column} is "${value}", where day and month could be either way round. Pass --date-order dmy or mdy.`
        : `${column} is not a time. Write it as 2026-03-01 12:34:56 +00:00, with a year of four digits.`,
    );
  }

  /** From base64, or from the hex that SQL Server (`0x`) and PostgreSQL (`\x`) write. */
  bytes(column: string): Buffer {
    const value = this.required(column);
    // WebAuthn allows a credential's id 1,023 bytes.
    if (value.length > 2_100) this.fail(`${column} is too long.`);
    const hex = /^(?:0x|\\x)((?:[\da-f]{2})+)$/i.exec(value)?.[1];
    if (hex) return Buffer.from(hex, "hex");
    return /^[\w+/-]{2,}={0,2}$/.test(value)
      ? Buffer.from(value, "base64")
      : this.fail(`${column} is neither base64 nor hex that starts with 0x.`);
  }
}
