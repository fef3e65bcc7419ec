"use client";

import { browserSupportsWebAuthn, startAuthentication, startRegistration } from "@simplewebauthn/browser";
import { type MouseEvent, useEffect, useRef, useState } from "react";
import { USER_FIELD } from "@/lib/http/form-fields";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { withBasePath } from "@/lib/http/places";
import { Button, type ButtonLook } from "./button";
import { Notice } from "./notice";
import { offerAutofill } from "./passkey-autofill";

type Props = ButtonLook & {
  optionsFrom: string;
  type?: "button" | "submit";
  autofill?: boolean;
  texts: { label: string; failed: string; duplicate: string };
};

/** The browser's half of PasskeyButton. It takes its texts as props, which keeps the others out of the bundle. */
export function PasskeyPrompt({ optionsFrom, autofill, texts, ...look }: Props) {
  const [isSupported, setSupported] = useState(false);
  const [problem, setProblem] = useState<string>();
  const [isBusy, setBusy] = useState(false);
  useEffect(() => setSupported(browserSupportsWebAuthn()), []);

  // A browser takes one request at a time, so the autofill's gives way to the button's.
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    const form = button.current?.form;
    if (autofill && form && !isBusy) return offerAutofill(optionsFrom, (response) => submitWith(form, response));
  }, [autofill, optionsFrom, isBusy]);

  async function prompt(event: MouseEvent<HTMLButtonElement>) {
    event.preventDefault();
    const { form } = event.currentTarget;
    if (!form || isBusy) return;
    setBusy(true);
    setProblem(undefined);
    try {
      const fields = new FormData(form);
      const body = new URLSearchParams(
        ["attempt", "returnTo", "isReset", USER_FIELD].map((name) => [name, String(fields.get(name) ?? "")]),
      );
      const answer = await fetch(withBasePath(optionsFrom), { method: "POST", body });
      // The form's own route asks for that too, and afterwards brings the user back to it and says why.
      if (new URL(answer.url).pathname === withBasePath(lanyardPath("/confirm"))) return submitWith(form, "none");
      // The session or the attempt has run out, and the route names the page that deals with it.
      if (answer.redirected) return location.assign(answer.url);
      const optionsJSON = await answer.json();
      if (!answer.ok) return setProblem(optionsJSON.message);

      // Only the options for a new passkey name a user.
      const response = await (optionsJSON.user ? startRegistration : startAuthentication)({ optionsJSON });
      submitWith(form, JSON.stringify(response));
    } catch (error) {
      setProblem(error instanceof Error && error.name === "InvalidStateError" ? texts.duplicate : texts.failed);
    } finally {
      setBusy(false);
    }
  }

  return (
    <>
      <Button
        ref={button}
        type="button"
        variant="secondary"
        wide
        disabled={!isSupported}
        data-busy={isBusy || undefined}
        onClick={prompt}
        {...look}
      >
        {texts.label}
      </Button>
      {problem && <Notice tone="danger">{problem}</Notice>}
    </>
  );
}

function submitWith(form: HTMLFormElement, value: string) {
  const input = Object.assign(document.createElement("input"), { type: "hidden", name: "passkey", value });
  form.append(input);
  // Unlike requestSubmit, this skips the checks on the form's other fields, which a passkey does not need.
  form.submit();
  input.remove();
}
