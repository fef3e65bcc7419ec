"use client";

import { useServerInsertedHTML } from "next/navigation";
import { useEffect, useRef } from "react";
import { DOWNLOAD_COOKIE, LABEL_FIELD, ONCE_FIELD, SECRET_PREFIX } from "@/lib/http/form-fields";

const names = { once: ONCE_FIELD, label: LABEL_FIELD, secret: SECRET_PREFIX, download: DOWNLOAD_COOKIE };

/** Keeps a `<Form>` from being sent while it is under way. It goes into the page as text, so it uses no import. */
function watchForms({ once, label, secret, download }: typeof names) {
  if ("lanyardForms" in globalThis) return;
  Object.assign(globalThis, { lanyardForms: true });
  const newToken = () =>
    crypto.getRandomValues(new Uint8Array(24)).reduce((s, n) => s + (n + 256).toString(16).slice(1), "");
  const lastDownload = () => document.cookie.split("; ").find((cookie) => cookie.startsWith(`${download}=`));
  let token = newToken();
  let busy: { form: HTMLFormElement; button: HTMLElement | null; timer: number } | undefined;

  function release() {
    clearInterval(busy?.timer);
    busy?.form.removeAttribute("aria-busy");
    busy?.button?.removeAttribute("data-busy");
    busy = undefined;
  }

  // On the window, this runs after React's handlers, which may have taken the form over.
  addEventListener("submit", (event) => {
    const form = event.target as HTMLFormElement;
    if (event.defaultPrevented || !form.elements.namedItem(once) || form.hasAttribute("target")) return;
    if (busy?.form === form && busy.button === event.submitter) return event.preventDefault();
    release();
    const [since, before] = [Date.now(), lastDownload()];
    // No event says that loading has stopped. After ten seconds the form can be sent again, which the route can tell.
    const check = () => (Date.now() - since > 10_000 || (lastDownload() ?? before) !== before) && release();
    busy = { form, button: event.submitter, timer: window.setInterval(check, 200) };
    form.setAttribute("aria-busy", "true");
    event.submitter?.setAttribute("data-busy", "");
  });

  addEventListener(
    "formdata",
    (event) => {
      const { formData, target } = event as FormDataEvent;
      if (!formData.has(once)) return;
      // A script that reads the form, and sends it itself, makes a new request each time.
      formData.set(once, busy?.form === target ? token : newToken());
      if (busy?.form !== target) return;
      if (!formData.has(label)) formData.set(label, busy.button?.textContent ?? "");
      for (const { name } of busy.form.querySelectorAll<HTMLInputElement>("[type=password]"))
        formData.set(secret + name, "");
    },
    true,
  );

  addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (key === "Escape") release();
    // In a form that asks first, Enter in a field asks.
    if (key === "Enter" && target instanceof HTMLInputElement && !target.closest("[popover]")) {
      const asks = target.form?.querySelector<HTMLElement>("[data-asks]");
      // The key would go on to press Cancel, which takes the focus.
      if (asks) event.preventDefault();
      asks?.click();
    }
  });

  // A field that is still empty says so before the question would cover it.
  addEventListener("click", (event) => {
    const asks = (event.target as Element).closest?.<HTMLButtonElement>("[data-asks]");
    if (asks?.form?.reportValidity() === false) event.preventDefault();
  });

  // Back, to a page that the browser has kept as it was.
  addEventListener("pageshow", ({ persisted }) => {
    if (!persisted) return;
    release();
    token = newToken();
  });
}

/** For a form on a page that was loaded without `<FormScript>`. */
export function useFormScript() {
  useEffect(() => watchForms(names), []);
}

/** Puts that script in the page's head, where it works before React has loaded. */
export function FormScript({ nonce }: { nonce?: string }) {
  const isInserted = useRef(false);
  useServerInsertedHTML(() => {
    if (isInserted.current) return null;
    isInserted.current = true;
    // biome-ignore lint/security/noDangerouslySetInnerHtml: it is our own code, with nothing from the request.
    return <script nonce={nonce} dangerouslySetInnerHTML={{ __html: `(${watchForms})(${JSON.stringify(names)})` }} />;
  });
  return null;
}
