"use client";

import { createContext, type ReactNode, useContext } from "react";
import { type Fields, ONCE_FIELD } from "@/lib/http/form-fields";
import { Notice } from "./notice";
import "./styles.css";

/** A form that was refused. `summary` lists what its schema found, for a form that has no `Field` to show that. */
type Returned = { action: string; values: Fields; errors: Fields; summary?: string[] };

export type FormState = { token: string; returned?: Returned };

const PageForms = createContext<FormState>({ token: "" });
const ThisForm = createContext<Returned | undefined>(undefined);

export function FormStateProvider({ value, children }: { value: FormState; children: ReactNode }) {
  return <PageForms value={value}>{children}</PageForms>;
}

/** What was typed into the form around a field, and what was wrong with it, if that form has come back. */
export const useReturnedForm = () => useContext(ThisForm);

type Props = { action: string; fields: Record<string, string | undefined>; children: ReactNode };

/** The inside of a `<Form>`. Forms that post to the same route are told apart by their hidden `fields`. */
export function FormScope({ action, fields, children }: Props) {
  const { token, returned } = useContext(PageForms);
  const isThis =
    returned?.action === action.replace(/[?#].*/, "") &&
    Object.entries(fields).every(([name, value]) => value === undefined || (returned.values[name] ?? value) === value);
  return (
    <ThisForm value={isThis ? returned : undefined}>
      <input type="hidden" name={ONCE_FIELD} value={token} />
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
