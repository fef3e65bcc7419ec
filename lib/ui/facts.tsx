import type { ReactNode } from "react";
import "./styles.css";

/** Labels, each with its value. */
export function Facts({ children }: { children: ReactNode }) {
  return (
    <dl className="ly:grid ly:gap-x-6 ly:text-sm ly:sm:grid-cols-[auto_minmax(0,1fr)] ly:sm:items-baseline ly:sm:gap-y-2.5">
      {children}
    </dl>
  );
}

export function Fact({ label, children }: { label: string; children: ReactNode }) {
  return (
    <>
      <dt className="ly:text-muted-foreground ly:max-sm:not-first:mt-3">{label}</dt>
      <dd className="ly:wrap-anywhere">{children}</dd>
    </>
  );
}
