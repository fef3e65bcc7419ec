import type { ReactNode } from "react";
import { withoutOutcome } from "@/lib/http/refusal";
import { absoluteUrl } from "@/lib/http/urls";
import { FormsPageProvider } from "./form-scope";
import { Surroundings } from "./frame";
import { Outcome } from "./outcome";
import { findVisitor } from "./visitor";
import "./styles.css";

/** Goes around Lanyard's cards on a page of your own. Their forms then come back to that page, where this says how it went. */
export async function Cards({ children }: { children: ReactNode }) {
  const { path } = await findVisitor();
  const url = new URL(absoluteUrl(path));
  return (
    <Surroundings>
      <div className="ly:flex ly:flex-col ly:gap-6">
        <Outcome query={Object.fromEntries(url.searchParams)} />
        <FormsPageProvider page={withoutOutcome(url)}>{children}</FormsPageProvider>
      </div>
    </Surroundings>
  );
}
