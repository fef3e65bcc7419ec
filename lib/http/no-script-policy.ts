import { createHash } from "node:crypto";

/** For the error pages that routes write without React. */
export const BARE_STYLES = `
html { color-scheme: light dark; font-family: system-ui, sans-serif; line-height: 1.5 }
main { max-width: 24rem; margin: 12vh auto 0; padding: 2rem; border: 1px solid #8885; border-radius: 1rem }
h1 { margin-top: 0; font-size: 1.5rem }
`;

const hash = createHash("sha256").update(BARE_STYLES).digest("base64");

/** The Content-Security-Policy of HTML that does not pass through proxy.ts, and so has no nonce. */
export const NO_SCRIPT_POLICY = `default-src 'none'; style-src 'self' 'sha256-${hash}'; img-src 'self'; base-uri 'none'; frame-ancestors 'none'`;
