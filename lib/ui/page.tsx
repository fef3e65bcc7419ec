import type { ReactNode } from "react";
import { ForUser } from "#for-user";
import { Frame, OwnersFrame } from "#frame";
import type { FrameProps } from "./frame-props";
import "./styles.css";

export { Frame };

type Props = { title: string; intro?: ReactNode; children?: ReactNode };

type WideProps = Props & Pick<FrameProps, "tabs" | "organization"> & { actions?: ReactNode };

/** A full-width page: the header, a heading, and cards below it. The owner's frame.tsx draws the first two, if there is one. */
export function Page({ title, intro, tabs, actions, organization, children }: WideProps) {
  const body = (heading?: ReactNode, beside?: ReactNode) => (
    <div className="ly:flex ly:flex-col ly:gap-6">
      {(heading || intro || actions) && (
        <div className="ly:flex ly:flex-wrap ly:items-end ly:justify-between ly:gap-4">
          <div className="ly:flex ly:min-w-0 ly:flex-col ly:gap-2">
            {heading}
            {intro && <p className="ly:text-muted-foreground">{intro}</p>}
          </div>
          {beside}
          {actions && <ForUser>{actions}</ForUser>}
        </div>
      )}
      <ForUser>{children}</ForUser>
    </div>
  );
  const heading = <h1 className="ly:text-2xl ly:font-semibold ly:tracking-tight ly:sm:text-3xl">{title}</h1>;
  return (
    <OwnersFrame title={title} tabs={tabs} organization={organization} otherwise={body(heading, tabs)}>
      {body()}
    </OwnersFrame>
  );
}

/**
 * A page with one task, such as a sign-in step. It is the header and one centred card, with links to elsewhere in
 * `footer`. With `framed`, it goes into the owner's frame.tsx as a `Page` does.
 */
export function NarrowPage({
  title,
  intro,
  footer,
  framed,
  children,
}: Props & { footer?: ReactNode; framed?: boolean }) {
  const body = (heading?: ReactNode) => (
    <div className={heading ? "ly:mx-auto ly:max-w-md" : "ly:max-w-md"}>
      <div className="ly:flex ly:flex-col ly:gap-5 ly:rounded-2xl ly:border ly:bg-card ly:p-6 ly:text-card-foreground ly:shadow-xs ly:sm:p-8">
        <div className="ly:flex ly:flex-col ly:gap-2 ly:empty:hidden">
          {heading}
          {intro && <p className="ly:text-muted-foreground">{intro}</p>}
        </div>
        <ForUser>{children}</ForUser>
      </div>
      {footer && (
        <div className="ly:mt-6 ly:flex ly:flex-col ly:gap-3 ly:text-center ly:text-sm ly:text-muted-foreground">
          {footer}
        </div>
      )}
    </div>
  );
  const whole = body(<h1 className="ly:text-2xl ly:font-semibold ly:tracking-tight">{title}</h1>);
  if (!framed) return <Frame>{whole}</Frame>;
  return (
    <OwnersFrame title={title} otherwise={whole}>
      {body()}
    </OwnersFrame>
  );
}
