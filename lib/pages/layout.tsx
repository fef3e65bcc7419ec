// The layout of app/(lanyard), which is all that stands around Lanyard's pages in an app without `<Site>`.
import type { ReactNode } from "react";
import { UnlessOutage } from "@/lib/ui/error-pages";
import { getT } from "@/lib/ui/texts";

/** For app/(lanyard)/forbidden. */
export { ForbiddenPage } from "@/lib/ui/error-pages";

export async function Layout({ children }: { children: ReactNode }) {
  return (
    <div data-lanyard-page lang={(await getT()).locale} className="ly:contents">
      <UnlessOutage>{children}</UnlessOutage>
    </div>
  );
}

/** For an app whose root layouts are all in folders, such as app/[locale]. */
export async function RootLayout({ children }: { children: ReactNode }) {
  return (
    <html lang={(await getT()).locale} className="ly:scheme-light-dark">
      <body className="ly:font-sans">
        <Layout>{children}</Layout>
      </body>
    </html>
  );
}
