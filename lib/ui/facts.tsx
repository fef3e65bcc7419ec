import type { ReactNode } from "react";

/** Labels, each with its value. */
export function Facts({ children }: { children: ReactNode }) {
  return <dl className="grid gap-x-6 text-sm sm:grid-cols-[auto_minmax(0,1fr)] sm:gap-y-2.5">{children}</dl>;
}

export function Fact({ label, children }: { label: string; children: ReactNode }) {
  return (
    <>
      <dt className="text-muted-foreground max-sm:not-first:mt-3">{label}</dt>
      <dd className="wrap-anywhere">{children}</dd>
    </>
  );
}
