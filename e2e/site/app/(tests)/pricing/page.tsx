import Link from "next/link";
import { Counter } from "../counter";

export const dynamic = "force-static";

export default function PricingPage() {
  return (
    <>
      <h1>Pricing</h1>
      <Counter />
      <Link href="/styled">To the styled page</Link>
    </>
  );
}
