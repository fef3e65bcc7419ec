import { browserSupportsWebAuthnAutofill, startAuthentication, WebAuthnAbortService } from "@simplewebauthn/browser";
import { withBasePath } from "@/lib/http/places";

/** For so long before its challenge expires, an offer is renewed. */
const MARGIN_MS = 60_000;
/** After a failure, so that a page left open does not keep asking. */
const RETRY_MS = 60_000;

/**
 * Offers the site's passkeys in the autofill of a field whose `autocomplete` ends in `webauthn`, until the function that
 * it returns is called. A browser that cannot do that, and a tab that is not in view, ask the server nothing.
 */
export function offerAutofill(optionsFrom: string, onChosen: (response: string) => void): () => void {
  const stopped = new AbortController();
  const { signal } = stopped;
  let renewAt = 0;

  async function offer() {
    if (document.hidden || Date.now() < renewAt) return;
    renewAt = Date.now() + RETRY_MS;
    try {
      const answer = await fetch(withBasePath(optionsFrom), {
        method: "POST",
        body: new URLSearchParams({ autofill: "on" }),
        signal,
      });
      if (!answer.ok) return;
      const optionsJSON = await answer.json();
      renewAt = Date.now() + optionsJSON.timeout - MARGIN_MS;
      // This waits until the visitor picks a passkey, and cancels the offer before it.
      const response = await startAuthentication({ optionsJSON, useBrowserAutofill: true });
      onChosen(JSON.stringify(response));
    } catch (error) {
      // Nobody asked for this, so a failure is not shown. If the visitor backed out, they can pick again.
      if (error instanceof Error && error.name === "NotAllowedError") {
        addEventListener("focusin", renew, { signal, once: true });
      }
    }
  }

  function renew() {
    renewAt = 0;
    offer();
  }

  browserSupportsWebAuthnAutofill().then((isSupported) => {
    if (!isSupported || signal.aborted) return;
    // By the clock, since timers stand still while a computer sleeps.
    const timer = setInterval(offer, 1_000);
    signal.addEventListener("abort", () => clearInterval(timer));
    addEventListener("pageshow", ({ persisted }) => persisted && renew(), { signal });
    offer();
  });

  return () => {
    stopped.abort();
    WebAuthnAbortService.cancelCeremony();
  };
}
