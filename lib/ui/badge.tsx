import type { ReactNode } from "react";

export const tones = {
  neutral: "bg-muted text-muted-foreground",
  info: "bg-accent text-accent-foreground",
  good: "bg-good-soft text-good",
  warn: "bg-warn-soft text-warn",
  danger: "bg-destructive/10 text-destructive",
};

export type Tone = keyof typeof tones;

export function Badge({ tone = "neutral", children }: { tone?: Tone; children: ReactNode }) {
  return <span className={`inline-block rounded-full px-2 py-0.5 text-xs font-medium ${tones[tone]}`}>{children}</span>;
}
