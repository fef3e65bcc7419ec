import { plainName, type RawRow } from "./row";

type Protection = {
  column: string;
  /** Its name in an older version. */
  formerly?: string;
  /** The column that shows, even if it is empty, that this one was exported. Usually that is the column itself. */
  header?: string;
  /** It says who… */
  says: "is banned" | "has a second factor";
  remedy: string;
};

export type Table = {
  name: string;
  /** Other names that apps give it. */
  aliases: string[];
  /** A table without these is refused. */
  required: string[];
  /** The other columns that it usually has. Any beyond these are reported. */
  optional: string[] | "any";
  /** More columns, whose absence the owner should hear of. */
  important?: string[];
  /** Most apps lack it, so its absence is not worth a note. */
  isRare?: boolean;
  /** Why users would arrive less protected without it. A source that lacks it is refused. */
  neededFor?: string;
  /** Columns without which users would arrive less protected. While the export shows no sign of one, nobody is imported. */
  protections?: Protection[];
  /** Its column that holds the `Id` of a row in one of the format's `shared` tables. */
  refersTo?: { column: string; table: Table };
  /** Why a CSV file of it is refused. */
  onlyJson?: string;
  /** Adds the cells that rows are joined by, if they have other names: `id` and `email` of a user, else `userid`. */
  adapt?(cells: RawRow["cells"]): RawRow["cells"];
};

/** A folder or a database. */
export type Source = {
  /** Its files or tables. */
  names: string[];
  /** The table that one of `names` stands for. */
  tableOf(name: string): string;
  /** `onColumn` hears each column's name once, as it is written. */
  read(name: string, table: Table, onColumn: (column: string) => void): AsyncIterable<RawRow>;
  close(): Promise<void>;
};

/** The keys that a header gives to its cells. */
export function checkHeader(name: string, header: string[], table: Table): string[] {
  const columns = header.map(plainName);
  const missing = table.required.filter((column) => !columns.includes(plainName(column)));
  if (missing.length > 0) throw new Error(`${name} has no column ${missing.join(" or ")}.`);
  const repeated = header.find((column, index) => columns[index] && columns.indexOf(plainName(column)) < index);
  if (repeated) throw new Error(`${name} has the column ${repeated} twice. Remove one.`);
  return columns;
}
