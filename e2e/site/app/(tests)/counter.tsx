"use client";

import { useState } from "react";

/** It counts only once the page has hydrated. */
export function Counter() {
  const [count, setCount] = useState(0);
  return (
    <button type="button" onClick={() => setCount(count + 1)}>
      {count > 0 ? "Counted" : "Count"}
    </button>
  );
}
