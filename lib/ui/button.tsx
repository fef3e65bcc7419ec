import type { ComponentProps } from "react";
import { Anchor } from "./anchor";
import "./styles.css";

const variants = {
  primary: "ly:border-transparent ly:bg-primary ly:text-primary-foreground ly:hover:bg-primary/90",
  secondary: "ly:border-input/50 ly:bg-card ly:text-foreground ly:hover:bg-muted",
  danger: "ly:border-destructive/40 ly:bg-card ly:text-destructive ly:hover:bg-destructive/10",
};

export type ButtonLook = { variant?: keyof typeof variants; small?: boolean; wide?: boolean };

function buttonClass({ variant = "primary", small, wide }: ButtonLook): string {
  return [
    "ly:inline-flex ly:cursor-pointer ly:items-center ly:justify-center ly:gap-2.5 ly:rounded-lg ly:border ly:text-sm ly:font-medium ly:shadow-xs",
    "ly:motion-safe:transition-colors ly:disabled:cursor-not-allowed ly:disabled:opacity-50",
    variants[variant],
    small ? "ly:min-h-9 ly:px-3 ly:py-1" : "ly:min-h-11 ly:px-4 ly:py-2",
    wide ? "ly:w-full" : "ly:w-fit",
  ].join(" ");
}

export function Button({ variant, small, wide, ...props }: ButtonLook & ComponentProps<"button">) {
  return <button type="submit" className={buttonClass({ variant, small, wide })} suppressHydrationWarning {...props} />;
}

export function ButtonLink({ variant, small, wide, ...props }: ButtonLook & ComponentProps<"a">) {
  return <Anchor className={buttonClass({ variant, small, wide })} {...props} />;
}
