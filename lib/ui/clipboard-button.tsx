"use client";

import { useEffect, useState } from "react";
import { Button, type ButtonLook } from "./button";

type State = "idle" | "copied" | "failed";

/** The browser's half of CopyButton. */
export function ClipboardButton({ text, texts, ...look }: { text: string; texts: Record<State, string> } & ButtonLook) {
  const [state, setState] = useState<State>();
  useEffect(() => {
    if (state === "idle") return;
    const timer = setTimeout(() => setState("idle"), state ? 3_000 : 0);
    return () => clearTimeout(timer);
  }, [state]);

  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      setState("copied");
    } catch {
      setState("failed");
    }
  }

  return (
    <Button type="button" variant="secondary" {...look} disabled={!state} onClick={copy} data-needs-script>
      <span aria-live="polite">{texts[state ?? "idle"]}</span>
    </Button>
  );
}
