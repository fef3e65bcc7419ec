import type { ReactNode } from "react";

type Props = { title: string; intro?: ReactNode; actions?: ReactNode; id?: string; children?: ReactNode };

/** One section of a `Page`. */
export function Card({ title, intro, actions, id, children }: Props) {
  return (
    <section id={id} className="flex min-w-0 flex-col gap-4 rounded-2xl border bg-card p-5 shadow-xs sm:p-6">
      <div className="flex flex-wrap items-start justify-between gap-x-4 gap-y-3">
        <div className={`min-w-0 grow ${intro ? "basis-56" : ""}`}>
          <h2 className="text-lg font-semibold tracking-tight">{title}</h2>
          {intro && <p className="mt-1 text-sm text-muted-foreground">{intro}</p>}
        </div>
        {actions}
      </div>
      {children}
    </section>
  );
}
