import type { ReactNode } from "react";
import { ForUser } from "#for-user";
import { Frame } from "#frame";
import "./styles.css";

export { Frame };

type Props = { title: string; intro?: ReactNode; children?: ReactNode };

/** A full-width page: the header, a heading, and cards below it. */
export function Page({ title, intro, actions, children }: Props & { actions?: ReactNode }) {
  return (
    <Frame>
      <div className="ly:flex ly:flex-col ly:gap-6">
        <div className="ly:flex ly:flex-wrap ly:items-end ly:justify-between ly:gap-4">
          <div className="ly:min-w-0">
            <h1 className="ly:text-2xl ly:font-semibold ly:tracking-tight ly:sm:text-3xl">{title}</h1>
            {intro && <p className="ly:mt-2 ly:text-muted-foreground">{intro}</p>}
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
      <div className="ly:mx-auto ly:max-w-md">
        <div className="ly:flex ly:flex-col ly:gap-5 ly:rounded-2xl ly:border ly:bg-card ly:p-6 ly:text-card-foreground ly:shadow-xs ly:sm:p-8">
          <div>
            <h1 className="ly:text-2xl ly:font-semibold ly:tracking-tight">{title}</h1>
            {intro && <p className="ly:mt-2 ly:text-muted-foreground">{intro}</p>}
          </div>
          <ForUser>{children}</ForUser>
        </div>
        {footer && (
          <div className="ly:mt-6 ly:flex ly:flex-col ly:gap-3 ly:text-center ly:text-sm ly:text-muted-foreground">
            {footer}
          </div>
        )}
      </div>
    </Frame>
  );
}
