"use client";

// The browser's half of field.tsx. Each control takes its value and its mistake from a form that has come back.
import { type ComponentProps, type ReactNode, useEffect, useId, useState } from "react";
import { hasSecretName, SECRET_PREFIX } from "@/lib/http/form-fields";
import { useReturnedForm } from "./form-scope";
import "./styles.css";

/** `error` is for a mistake that the page itself has found. */
export type Labels = { label: string; name: string; hint?: ReactNode; error?: string };

type Own = { type?: string; value?: unknown; autoFocus?: boolean; "aria-describedby"?: string };

function useControl<Props extends Labels & Own>({ label, hint, error: given, ...props }: Props) {
  const id = useId();
  const returned = useReturnedForm(props.name, id);
  // A group of checkboxes shows its mistake once.
  const isSilent = (props.type === "checkbox" || props.type === "radio") && returned?.place !== 0;
  const error = given ?? (isSilent ? undefined : returned?.errors[props.name]);
  const sent = returned?.values[props.name];
  const typed = Array.isArray(sent) ? sent[returned?.place ?? 0] : sent;
  const describedBy = [error && `${id}-error`, hint && `${id}-hint`, props["aria-describedby"]].filter(Boolean);
  const control = {
    ...props,
    id,
    "aria-describedby": describedBy.join(" ") || undefined,
    ...(error && { "aria-invalid": true }),
    autoFocus: Boolean(error) || (props.autoFocus && Object.keys(returned?.errors ?? {}).length === 0),
  };
  const kept = typed !== undefined && props.value === undefined && { defaultValue: typed };
  return { labels: { id, label, hint, error }, control, kept, chosen: returned && [sent ?? []].flat() };
}

type Around = Omit<Labels, "name"> & { id: string };

function Notes({ id, hint, error }: Around) {
  return (
    <>
      {error && (
        <p id={`${id}-error`} role="alert" data-at-field className="ly:text-sm ly:font-medium ly:text-destructive">
          {error}
        </p>
      )}
      {hint && (
        <p id={`${id}-hint`} className="ly:text-sm ly:text-muted-foreground">
          {hint}
        </p>
      )}
    </>
  );
}

function Labelled({ children, ...labels }: Around & { children: ReactNode }) {
  return (
    <div className="ly:flex ly:min-w-0 ly:flex-col ly:gap-1.5">
      <label htmlFor={labels.id} className="ly:text-sm ly:font-medium">
        {labels.label}
      </label>
      {children}
      <Notes {...labels} />
    </div>
  );
}

export function TextInput(props: Labels & ComponentProps<"input">) {
  const { labels, control, kept } = useControl(props);
  return (
    <Labelled {...labels}>
      <input {...control} {...kept} />
      {props.autoComplete === "one-time-code" && <SecretMark name={props.name} />}
    </Labelled>
  );
}

function SecretMark({ name }: { name: string }) {
  return !hasSecretName(name) && <input type="hidden" name={SECRET_PREFIX + name} value="" />;
}

type Reveal = { texts: { show: string; hide: string } };

export function PasswordInput({ texts, ...props }: Labels & Reveal & ComponentProps<"input">) {
  const { labels, control } = useControl(props);
  // Undefined until JavaScript runs, without which the button could do nothing.
  const [isShown, setShown] = useState<boolean>();
  useEffect(() => {
    // A browser remembers what is sent from a text field.
    const hide = () => setShown(false);
    hide();
    addEventListener("submit", hide, true);
    return () => removeEventListener("submit", hide, true);
  }, []);

  return (
    <Labelled {...labels}>
      <div className="ly:relative ly:[&>input]:pr-12">
        <input autoCapitalize="none" spellCheck={false} {...control} type={isShown ? "text" : "password"} />
        {isShown !== undefined && (
          <button
            type="button"
            aria-controls={labels.id}
            onClick={() => setShown(!isShown)}
            className="ly:absolute ly:inset-y-0 ly:right-0 ly:grid ly:w-11 ly:cursor-pointer ly:place-items-center ly:rounded-lg ly:text-muted-foreground ly:hover:text-foreground"
          >
            <svg
              aria-hidden="true"
              viewBox="0 0 24 24"
              className="ly:size-5 ly:fill-none ly:stroke-current ly:stroke-[1.75]"
            >
              <path d="M2.5 12C5 7.5 8 5.5 12 5.5s7 2 9.5 6.5c-2.5 4.5-5.5 6.5-9.5 6.5s-7-2-9.5-6.5Z" />
              <circle cx="12" cy="12" r="3" />
              {isShown && <path d="m4 4 16 16" />}
            </svg>
            <span className="ly:sr-only">{isShown ? texts.hide : texts.show}</span>
          </button>
        )}
      </div>
      <SecretMark name={props.name} />
    </Labelled>
  );
}

export function Textarea(props: Labels & ComponentProps<"textarea">) {
  const { labels, control, kept } = useControl(props);
  // As React takes over the page, it sets a textarea back to its default. So until then, the default is what it holds.
  const [soFar, setSoFar] = useState(() => props.value === undefined && holdText(labels.id));
  useEffect(() => setSoFar(false), []);
  return (
    <Labelled {...labels}>
      <textarea suppressHydrationWarning {...control} {...kept} {...soFar} />
    </Labelled>
  );
}

function holdText(id: string) {
  const textarea = globalThis.document?.getElementById(id) as HTMLTextAreaElement | null | undefined;
  if (!textarea) return false;
  const text = textarea.value;
  // This marks it as edited. Otherwise a new default would drop its selection.
  if (text) textarea.value = text;
  return { defaultValue: text };
}

export function Select(props: Labels & ComponentProps<"select">) {
  const { labels, control, kept, chosen } = useControl(props);
  const keptAll = chosen && props.value === undefined && { defaultValue: chosen };
  return (
    <Labelled {...labels}>
      <select {...control} {...(props.multiple ? keptAll : kept)} />
    </Labelled>
  );
}

export function Checkbox(props: Labels & ComponentProps<"input">) {
  const { labels, control, chosen } = useControl({ type: "checkbox", ...props });
  const wasTicked = chosen?.includes(String(props.value ?? "on"));
  const kept = chosen && props.checked === undefined && { defaultChecked: wasTicked };
  return (
    <div className="ly:flex ly:flex-col ly:gap-1.5">
      <label className="ly:flex ly:min-h-6 ly:w-fit ly:cursor-pointer ly:items-center ly:gap-2.5 ly:text-sm">
        <input className="ly:size-4 ly:shrink-0" {...control} {...kept} />
        {labels.label}
      </label>
      <Notes {...labels} />
    </div>
  );
}
