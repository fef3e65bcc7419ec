import type { ReactNode } from "react";
import "./styles.css";

/** A list of things that can be acted on, such as accounts or browsers. */
export function Rows({ children }: { children: ReactNode }) {
  return <ul className="ly:divide-y ly:empty:hidden">{children}</ul>;
}

type Props = { title: ReactNode; detail?: ReactNode; icon?: ReactNode; children?: ReactNode };

/** Its children are its buttons. */
export function Row({ title, detail, icon, children }: Props) {
  return (
    <li className="ly:flex ly:gap-4 ly:py-4 ly:first:pt-0 ly:last:pb-0">
      {icon && (
        <div className="ly:grid ly:size-10 ly:shrink-0 ly:place-items-center ly:rounded-xl ly:bg-muted">{icon}</div>
      )}
      <div className="ly:flex ly:min-w-0 ly:grow ly:flex-wrap ly:items-center ly:gap-x-4 ly:gap-y-3">
        <div className="ly:min-w-0 ly:grow ly:basis-48">
          <div className="ly:font-medium">{title}</div>
          {detail && <div className="ly:mt-0.5 ly:text-sm ly:text-muted-foreground">{detail}</div>}
        </div>
        {children && <div className="ly:flex ly:flex-wrap ly:items-center ly:gap-2">{children}</div>}
      </div>
    </li>
  );
}
