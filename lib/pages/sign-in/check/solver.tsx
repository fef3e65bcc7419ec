"use client";

import { type Challenge, solveChallenge } from "altcha-lib";
import { deriveKey } from "altcha-lib/algorithms/web/pbkdf2";
import { useEffect, useRef, useState } from "react";
import { Button } from "@/lib/ui/button";

type Props = { challenge: Challenge; submits: boolean; texts: Record<"working" | "done" | "submit", string> };

/** Puts a proof of work into its form. Web Crypto works off the main thread, so this needs no worker. */
export function Solver({ challenge, submits, texts }: Props) {
  const input = useRef<HTMLInputElement>(null);
  const [isWorking, setWorking] = useState(false);
  const [proof, setProof] = useState("");
  const [wasPressed, setPressed] = useState(false);

  useEffect(() => {
    const controller = new AbortController();
    setWorking(true);
    solveChallenge({ challenge, deriveKey, controller, timeout: 0 })
      .then((solution) => solution && setProof(JSON.stringify({ challenge, solution })))
      // After a failure, the button works as it does without JavaScript.
      .finally(() => controller.signal.aborted || setWorking(false));
    return () => controller.abort();
  }, [challenge]);

  useEffect(() => {
    if (proof && (submits || wasPressed)) input.current?.form?.requestSubmit();
  }, [proof, submits, wasPressed]);

  return (
    <>
      <input ref={input} type="hidden" name="proof" value={proof} />
      <p role="status" className="ly:min-h-5 ly:text-center ly:text-sm ly:text-muted-foreground">
        {isWorking ? texts.working : proof && texts.done}
      </p>
      {/* A disabled button would lose the focus, so an early press counts once the work is done. */}
      <Button
        wide
        onClick={(event) => {
          if (!isWorking) return;
          event.preventDefault();
          setPressed(true);
        }}
      >
        {texts.submit}
      </Button>
    </>
  );
}
