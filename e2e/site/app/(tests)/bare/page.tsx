import { Counter } from "../counter";

// Nothing here reads the request, so Next.js by itself would render it ahead of time.
export default function BarePage() {
  return <Counter />;
}
