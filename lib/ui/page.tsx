import type { ReactNode } from "react";
import { ForUser } from "#for-user";
import { Frame } from "#frame";

export { Frame };

type Props = { title: string; intro?: ReactNode; children?: ReactNode };

/** A full-width page: the header, a heading, and cards below it. */
export function Page({ title, intro, actions, children }: Props & { actions?: ReactNode }) {
  return (
    <Frame>
      <div className="flex flex-col gap-6">
        <div className="flex flex-wrap items-end justify-between gap-4">
          <div className="min-w-0">
            <h1 className="text-2xl font-semibold tracking-tight sm:text-3xl">{title}</h1>
            {intro && <p className="mt-2 text-muted-foreground">{intro}</p>}
          </div>
          {actions && <ForUser>{actions}</ForUser>}
        </div>
        <ForUser>{children}</ForUser>
      </div>
    </Frame>
  );
}

/** A page with one task, such as a sign-in step. It is the header and one centred card, with links to elsewhere in `footer`. */
export function NarrowPage({ title, intro, footer, children }: Props & { footer?: ReactNode }) {
  return (
    <Frame>
      <div className="mx-auto max-w-md">
        <div className="flex flex-col gap-5 rounded-2xl border bg-card p-6 shadow-xs sm:p-8">
          <div>
            <h1 className="text-2xl font-semibold tracking-tight">{title}</h1>
            {intro && <p className="mt-2 text-muted-foreground">{intro}</p>}
          </div>
          <ForUser>{children}</ForUser>
        </div>
        {footer && <div className="mt-6 flex flex-col gap-3 text-center text-sm text-muted-foreground">{footer}</div>}
      </div>
    </Frame>
  );
}
