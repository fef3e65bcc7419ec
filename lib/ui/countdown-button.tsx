"use client";

import { type ComponentProps, useEffect, useState } from "react";
import { Button, type ButtonLook } from "./button";
import "./styles.css";

type Props = { seconds: number } & ButtonLook & ComponentProps<"button">;

/** A form's button that can be pressed after `seconds`, and counts them down. With JavaScript off it does not wait. */
export function CountdownButton({ seconds, children, ...button }: Props) {
  const [left, setLeft] = useState(0);
  useEffect(() => {
    // By the clock, since a tab in the background gets fewer ticks.
    const end = Date.now() + seconds * 1000;
    const tick = () => setLeft(Math.max(0, Math.ceil((end - Date.now()) / 1000)));
    tick();
    const timer = setInterval(tick, 250);
    return () => clearInterval(timer);
  }, [seconds]);

  return (
    <Button variant="secondary" {...button} disabled={left > 0 || button.disabled}>
      {children}
      {left > 0 && (
        <span className="ly:tabular-nums">{`${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`}</span>
      )}
    </Button>
  );
}
