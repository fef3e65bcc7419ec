import type { ReactNode } from "react";
import "./styles.css";

type Props = { label: string; columns: string[]; stacks?: boolean; children: ReactNode };

/**
 * Its children are plain `<tr>` with `<td>`. On a phone it scrolls sideways, by keyboard too, or with `stacks` it puts
 * the first two cells of each row on lines of their own, and the others below them.
 */
export function Table({ label, columns, stacks, children }: Props) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must take the focus.
    <section aria-label={label} tabIndex={0} className="ly:relative ly:overflow-x-auto">
      <table
        data-lanyard-table={stacks ? "stacks" : ""}
        className="ly:w-full ly:border-collapse ly:text-left ly:text-sm"
      >
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </section>
  );
}

/** On a phone, a table that `stacks` has no headings. This names a cell there. */
export function CellLabel({ text }: { text: string }) {
  return (
    <span aria-hidden className="ly:mr-1 ly:font-medium ly:sm:hidden">
      {text}:
    </span>
  );
}
