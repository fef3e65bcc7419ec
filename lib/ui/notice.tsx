import type { ReactNode } from "react";
import { type Tone, tones } from "./badge";

export function Notice({ tone = "info", children }: { tone?: Tone; children: ReactNode }) {
  return (
    <div
      role={tone === "danger" ? "alert" : "status"}
      className={`flex flex-col gap-2 rounded-xl border border-current/20 px-4 py-3 text-sm ${tones[tone]}`}
    >
      {children}
    </div>
  );
}
