import { getT, Site } from "lanyard/ui";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import "./globals.css";

export async function generateMetadata(): Promise<Metadata> {
  const t = await getT();
  return { title: { default: t("common.appName"), template: `%s · ${t("common.appName")}` } };
}

// Fonts go here. The header belongs to each page, which gets it from <Page>.
export default async function RootLayout({ children }: { children: ReactNode }) {
  const { locale } = await getT();
  return (
    <html lang={locale}>
      <body>
        <Site>{children}</Site>
      </body>
    </html>
  );
}
