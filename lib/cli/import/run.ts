import type { Format, ImportOptions } from "./person";
import type { Report } from "./report";

/** One import. */
export type Run = {
  format: Format;
  options: ImportOptions;
  report: Report;
  /** `total` is unknown while a table is read. */
  progress(stage: string, done: number, total?: number): void;
};
