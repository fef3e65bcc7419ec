import { quantile, type Summary } from "./load";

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

const ratios = new Map<string, number[]>();

export function noteRatio(name: string, ratio: number): void {
  ratios.set(name, [...(ratios.get(name) ?? []), ratio]);
}

/** The median of the runs, with the lowest and the highest. */
export function printRatios(): void {
  const rows = [...ratios].map(([name, runs]) => {
    const [median, lowest, highest] = [0.5, 0, 1].map((share) => quantile(runs, share).toFixed(2));
    return [name, `${median} (${lowest}–${highest})`];
  });
  if (rows.length > 0) printTable(["Lanyard's figure over the best peer's", "ratio"], rows);
}

export function printTarget(target: string, isMet: boolean): void {
  console.log(`\n${isMet ? "Met" : "MISSED"}: ${target}`);
}
