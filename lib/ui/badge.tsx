import type { ReactNode } from "react";
import "./styles.css";

export const tones = {
  neutral: "ly:bg-muted ly:text-muted-foreground",
  info: "ly:bg-accent ly:text-accent-foreground",
  good: "ly:bg-good-soft ly:text-good",
  warn: "ly:bg-warn-soft ly:text-warn",
  danger: "ly:bg-destructive/10 ly:text-destructive",
};

export type Tone = keyof typeof tones;

export function Badge({ tone = "neutral", children }: { tone?: Tone; children: ReactNode }) {
  return (
    <span className={`ly:inline-block ly:rounded-full ly:px-2 ly:py-0.5 ly:text-xs ly:font-medium ${tones[tone]}`}>
      {children}
    </span>
  );
}
