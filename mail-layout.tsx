import type { MailContent } from "lanyard";

// Every mail's HTML part is made here, and `npm run dev` prints where to preview it. See docs/mail.md.
// Mail programs load no style sheet and know few CSS rules, so this has its own colours, tables and inline styles.

const light = { page: "#f7f7f5", card: "#ffffff", text: "#191b20", muted: "#5b5e68", line: "#e3e3df" };
const dark = { page: "#101115", card: "#191a20", text: "#ededf0", muted: "#a3a6b2", line: "#2d2f38" };
const brand = { light: "#4340cf", onLight: "#ffffff", dark: "#a5a6ff", onDark: "#14143a" };

const darkMode = `@media (prefers-color-scheme: dark) {
  .page, .inset { background-color: ${dark.page} !important; }
  .card { background-color: ${dark.card} !important; border-color: ${dark.line} !important; color: ${dark.text} !important; }
  .muted { color: ${dark.muted} !important; }
  .brand, .own a { color: ${brand.dark} !important; }
  .button { background-color: ${brand.dark} !important; color: ${brand.onDark} !important; }
}`;

const links = `.own a { color: ${brand.light}; }`;

const font = { fontFamily: "Inter, -apple-system, 'Segoe UI', Roboto, Arial, sans-serif", lineHeight: 1.5 };
const inset = { margin: "0 0 16px", padding: "12px 16px", borderRadius: 8, backgroundColor: light.page };

const styles = {
  page: { margin: 0, backgroundColor: light.page },
  column: { ...font, maxWidth: 520, margin: "0 auto", tableLayout: "fixed", overflowWrap: "break-word" },
  brand: { padding: "32px 4px 16px", fontSize: 20, fontWeight: 700, color: brand.light },
  card: {
    padding: "24px 24px 8px",
    borderRadius: 16,
    border: `1px solid ${light.line}`,
    backgroundColor: light.card,
    color: light.text,
    fontSize: 16,
  },
  heading: { margin: "0 0 16px", fontSize: 20, lineHeight: 1.3 },
  paragraph: { margin: "0 0 16px", whiteSpace: "pre-line" },
  own: { margin: "0 0 16px" },
  code: { ...inset, font: "700 28px/1.5 Menlo, Consolas, monospace", letterSpacing: 4, textAlign: "center" },
  facts: { ...inset, fontSize: 14 },
  button: {
    display: "inline-block",
    padding: "10px 20px",
    borderRadius: 8,
    backgroundColor: brand.light,
    color: brand.onLight,
    fontWeight: 600,
    textDecoration: "none",
  },
  footer: { padding: "16px 4px 32px", fontSize: 13, color: light.muted },
} as const;

export function MailLayout({ locale, app, subject, paragraphs, body, code, facts, link, footer }: MailContent) {
  return (
    <html lang={locale}>
      {/* biome-ignore lint/style/noHeadElement: this is no page of Next.js. */}
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <meta name="format-detection" content="telephone=no, date=no, address=no, email=no" />
        <title>{subject}</title>
        <style>{links + darkMode}</style>
      </head>
      <body className="page" style={styles.page}>
        <main style={{ padding: "0 16px" }}>
          <table role="presentation" width="100%" cellSpacing={0} style={styles.column}>
            <tbody>
              <tr>
                <td className="brand" style={styles.brand}>
                  {app}
                </td>
              </tr>
              <tr>
                <td className="card" style={styles.card}>
                  <h1 style={styles.heading}>{subject}</h1>
                  {body ? (
                    <div className="own" style={styles.own}>
                      {body}
                    </div>
                  ) : (
                    paragraphs.map((text) =>
                      text === code ? (
                        <p key={text} className="inset" style={styles.code}>
                          {text}
                        </p>
                      ) : (
                        <p key={text} style={styles.paragraph}>
                          {text}
                        </p>
                      ),
                    )
                  )}
                  {facts.length > 0 && (
                    <div className="inset" style={styles.facts}>
                      {facts.map((fact) => (
                        <div key={fact}>{fact}</div>
                      ))}
                    </div>
                  )}
                  {link && (
                    <p style={styles.paragraph}>
                      <a href={link.url} className="button" style={styles.button}>
                        {link.label}
                      </a>
                    </p>
                  )}
                </td>
              </tr>
              <tr>
                <td className="muted" style={styles.footer}>
                  {footer}
                </td>
              </tr>
            </tbody>
          </table>
        </main>
      </body>
    </html>
  );
}
