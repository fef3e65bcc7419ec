import type { ReactNode } from "react";

/** A list of things that can be acted on, such as accounts or browsers. */
export function Rows({ children }: { children: ReactNode }) {
  return <ul className="divide-y empty:hidden">{children}</ul>;
}

type Props = { title: ReactNode; detail?: ReactNode; icon?: ReactNode; children?: ReactNode };

/** Its children are its buttons. */
export function Row({ title, detail, icon, children }: Props) {
  return (
    <li className="flex gap-4 py-4 first:pt-0 last:pb-0">
      {icon && <div className="grid size-10 shrink-0 place-items-center rounded-xl bg-muted">{icon}</div>}
      <div className="flex min-w-0 grow flex-wrap items-center gap-x-4 gap-y-3">
        <div className="min-w-0 grow basis-48">
          <div className="font-medium">{title}</div>
          {detail && <div className="mt-0.5 text-sm text-muted-foreground">{detail}</div>}
        </div>
        {children && <div className="flex flex-wrap items-center gap-2">{children}</div>}
      </div>
    </li>
  );
}
