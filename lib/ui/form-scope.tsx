"use client";

import { createContext, type ReactNode, useContext, useState } from "react";
import { ONCE_FIELD, PAGE_FIELD, type Values } from "@/lib/http/form-fields";
import { Notice } from "./notice";
import "./styles.css";

/** A form that was refused. `summary` lists what its schema found, for a form that has no `Field` to show that. */
type Returned = { action: string; values: Values; errors: Record<string, string>; summary?: string[] };

export type FormState = { token: string; returned?: Returned };

const PageForms = createContext<FormState>({ token: "" });
const ThisForm = createContext<(Returned & { controls: Map<string, string> }) | undefined>(undefined);

const FormsPage = createContext<string | undefined>(undefined);

export function FormsPageProvider({ page, children }: { page: string; children: ReactNode }) {
  return <FormsPage value={page}>{children}</FormsPage>;
}

export function FormStateProvider({ value, children }: { value: FormState; children: ReactNode }) {
  return <PageForms value={value}>{children}</PageForms>;
}

/**
 * What was typed into the form around a control, and what was wrong with it, if that form has come back. `place` counts
 * the controls of the same name that were drawn before this one.
 */
export function useReturnedForm(name: string, id: string) {
  const returned = useContext(ThisForm);
  if (!returned) return undefined;
  const namesakes = [...returned.controls.set(id, name)].filter(([, each]) => each === name);
  return { ...returned, place: namesakes.findIndex(([each]) => each === id) };
}

type Props = { action: string; hidden: [name: string, value: string][]; children: ReactNode };

/** The inside of a `<Form>`. Forms that post to the same route are told apart by their hidden fields. */
export function FormScope({ action, hidden, children }: Props) {
  const { token, returned } = useContext(PageForms);
  const page = useContext(FormsPage);
  const [controls] = useState(() => new Map<string, string>());
  const isThis =
    returned?.action === action.replace(/[?#].*/, "") &&
    hidden.every(([name, value]) => [returned.values[name] ?? value].flat().includes(value));
  return (
    <ThisForm value={isThis ? { ...returned, controls } : undefined}>
      <input type="hidden" name={ONCE_FIELD} value={token} />
      {page && <input type="hidden" name={PAGE_FIELD} value={page} />}
      {isThis && returned.summary && (
        <div data-unless-at-field className="ly:w-full">
          <Notice tone="danger">
            {returned.summary.map((line) => (
              <p key={line}>{line}</p>
            ))}
          </Notice>
        </div>
      )}
      {children}
    </ThisForm>
  );
}
