import type { ComponentProps } from "react";

const variants = {
  primary: "border-transparent bg-primary text-primary-foreground hover:bg-primary/90",
  secondary: "border-input/50 bg-card text-foreground hover:bg-muted",
  danger: "border-destructive/40 bg-card text-destructive hover:bg-destructive/10",
};

export type ButtonLook = { variant?: keyof typeof variants; small?: boolean; wide?: boolean };

function buttonClass({ variant = "primary", small, wide }: ButtonLook): string {
  return [
    "inline-flex cursor-pointer items-center justify-center gap-2.5 rounded-lg border text-sm font-medium shadow-xs",
    "transition-colors disabled:cursor-not-allowed disabled:opacity-50",
    variants[variant],
    small ? "min-h-9 px-3 py-1" : "min-h-11 px-4 py-2",
    wide ? "w-full" : "w-fit",
  ].join(" ");
}

export function Button({ variant, small, wide, ...props }: ButtonLook & ComponentProps<"button">) {
  return <button type="submit" className={buttonClass({ variant, small, wide })} {...props} />;
}

export function ButtonLink({ variant, small, wide, ...props }: ButtonLook & ComponentProps<"a">) {
  return <a className={buttonClass({ variant, small, wide })} {...props} />;
}
