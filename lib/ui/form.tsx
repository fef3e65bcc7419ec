import { type ComponentProps, isValidElement, type ReactNode } from "react";
import { ForUser } from "#for-user";
import { LABEL_FIELD } from "@/lib/http/form-fields";
import { withBasePath } from "@/lib/http/places";
import { type Ask, AskFirst } from "./ask-first";
import { Button, type ButtonLook } from "./button";
import { FormScope } from "./form-scope";
import { UserField } from "./form-user";
import "./styles.css";

type Props = { action: string; fields?: Record<string, string | string[] | undefined> };

/**
 * Posts to a route, once, in the name of the user who is signed in. `fields` are sent along as hidden inputs, and
 * `inline` puts the rest side by side. If a file field is inside a component of your own, add
 * `encType="multipart/form-data"`.
 */
export function Form({
  fields = {},
  inline,
  children,
  ...props
}: Props & { inline?: boolean } & ComponentProps<"form">) {
  const layout = inline
    ? "ly:flex ly:flex-wrap ly:items-end ly:gap-3 ly:[&>div]:grow ly:[&>div]:basis-36"
    : "ly:flex ly:flex-col ly:gap-4";
  // The user's id and the form's token go neither into a URL nor to another site.
  const isOurs = props.method?.toLowerCase() !== "get" && !/^(https?:)?\/\//i.test(props.action);
  const label = labelIn(children);
  const hidden = Object.entries(fields).flatMap(([name, values = []]) =>
    [values].flat().map((value): [string, string] => [name, value]),
  );
  return (
    <form
      method="post"
      encType={hasFileField(children) ? "multipart/form-data" : undefined}
      className={layout}
      suppressHydrationWarning // It is marked as busy if it is sent before React has loaded.
      {...props}
      action={withBasePath(props.action)}
    >
      {hidden.map(([name, value], index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a list may hold the same value twice.
        <input key={index} type="hidden" name={name} value={value} />
      ))}
      {isOurs ? (
        <ForUser>
          <UserField />
          {label && <input type="hidden" name={LABEL_FIELD} value={label} />}
          <FormScope action={props.action} hidden={hidden}>
            {children}
          </FormScope>
        </ForUser>
      ) : (
        children
      )}
    </form>
  );
}

/** With HTML's default encoding, a browser would send only the file's name. */
function hasFileField(children: ReactNode): boolean {
  return [children]
    .flat(2)
    .filter(isValidElement<{ type?: string; children?: ReactNode }>)
    .some(({ props }) => props.type === "file" || hasFileField(props.children));
}

/** The text of a form's only button. */
function labelIn(children: ReactNode): string | undefined {
  const buttons = [children]
    .flat()
    .filter(isValidElement<{ children?: ReactNode }>)
    .filter(({ type }) => type === Button || type === AskFirst);
  const text = buttons.length === 1 && buttons[0]?.props.children;
  return typeof text === "string" ? text : undefined;
}

/** A form that is only a button. With `ask`, it asks before it sends. */
export function PostButton({
  action,
  fields,
  ask,
  ...button
}: Props & { ask?: Ask } & ButtonLook & ComponentProps<"button">) {
  return (
    <Form action={action} fields={fields}>
      {ask ? <AskFirst variant="secondary" ask={ask} {...button} /> : <Button variant="secondary" {...button} />}
    </Form>
  );
}
