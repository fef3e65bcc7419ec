import type { Summary } from "./load";

export const whole = (value: number) => Math.round(value).toLocaleString("en");

export const rateOf = ({ rate, slowest, fastest }: Summary) => `${whole(rate)} (${whole(slowest)}–${whole(fastest)})`;

export const processorColumns = ["app, ms", "PostgreSQL, ms", "load, ms"];

export const processorCells = ({ app, database, driver }: Summary) =>
  [app, database, driver].map((ms) => ms.toFixed(2));

/** Prints Markdown, which docs/performance.md takes as it is. */
export function printTable(columns: string[], rows: (string | number)[][]): void {
  const lines = [columns, columns.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n${lines.join("\n")}`);
}

export function printTarget(target: string, isMet: boolean): void {
  console.log(`\n${isMet ? "Met" : "MISSED"}: ${target}`);
}
