import type { ReactNode } from "react";
import { type Tone, tones } from "./badge";
import "./styles.css";

export function Notice({ tone = "info", children }: { tone?: Tone; children: ReactNode }) {
  return (
    <div
      role={tone === "danger" ? "alert" : "status"}
      className={`ly:flex ly:flex-col ly:gap-2 ly:rounded-xl ly:border ly:border-current/20 ly:px-4 ly:py-3 ly:text-sm ${tones[tone]}`}
    >
      {children}
    </div>
  );
}
