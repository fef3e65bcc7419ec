import { type ComponentProps, useId } from "react";
import { useT } from "#texts";
import { QUESTION_FIELD } from "@/lib/http/form-fields";
import { Button, type ButtonLook } from "./button";
import "./styles.css";

/** A question, or one with a sentence on what follows and another text for the button that says yes. */
export type Ask = string | { question: string; detail?: string; confirm?: string };

/** A form's button that asks before it sends. The question is a popover, which a browser opens without JavaScript. */
export function AskFirst({ ask, name, value, ...button }: { ask: Ask } & ButtonLook & ComponentProps<"button">) {
  const t = useT();
  const id = useId();
  const { question, detail, confirm }: Exclude<Ask, string> = typeof ask === "string" ? { question: ask } : ask;
  return (
    <>
      {/* Enter in a field presses a form's first submit button, which must not be the one that says yes. */}
      <input type="submit" disabled hidden />
      <Button {...button} type="button" popoverTarget={id} aria-haspopup="dialog" data-asks />
      <div
        id={id}
        popover="auto"
        role="alertdialog"
        aria-labelledby={`${id}-question`}
        aria-describedby={detail && `${id}-detail`}
        className="ly:m-auto ly:w-[min(28rem,100vw-2rem)] ly:rounded-2xl ly:border ly:bg-card ly:p-6 ly:text-left ly:whitespace-normal ly:text-foreground ly:shadow-xl ly:backdrop:bg-black/50"
      >
        <p id={`${id}-question`} className="ly:text-lg ly:font-semibold">
          {question}
        </p>
        {detail && (
          <p id={`${id}-detail`} className="ly:mt-2 ly:text-sm ly:text-muted-foreground">
            {detail}
          </p>
        )}
        <input type="hidden" name={QUESTION_FIELD} value={question} />
        <div className="ly:mt-6 ly:flex ly:flex-wrap ly:justify-end ly:gap-3">
          <Button type="button" variant="secondary" popoverTarget={id} popoverTargetAction="hide" autoFocus>
            {t("fields.cancel")}
          </Button>
          <Button variant="danger" name={name} value={value}>
            {confirm ?? button.children}
          </Button>
        </div>
      </div>
    </>
  );
}
