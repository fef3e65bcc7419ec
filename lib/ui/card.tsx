import type { ReactNode } from "react";
import "./styles.css";

type Props = { title: string; intro?: ReactNode; actions?: ReactNode; id?: string; children?: ReactNode };

/** One section of a `Page`. */
export function Card({ title, intro, actions, id, children }: Props) {
  return (
    <section
      id={id}
      className="ly:flex ly:min-w-0 ly:flex-col ly:gap-4 ly:rounded-2xl ly:border ly:bg-card ly:p-5 ly:text-card-foreground ly:shadow-xs ly:sm:p-6"
    >
      <div className="ly:flex ly:flex-wrap ly:items-start ly:justify-between ly:gap-x-4 ly:gap-y-3">
        <div className={`ly:min-w-0 ly:grow ${intro ? "ly:basis-56" : ""}`}>
          <h2 className="ly:text-lg ly:font-semibold ly:tracking-tight">{title}</h2>
          {intro && <p className="ly:mt-1 ly:text-sm ly:text-muted-foreground">{intro}</p>}
        </div>
        {actions}
      </div>
      {children}
    </section>
  );
}
