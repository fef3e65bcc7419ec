import type { Answer, Params } from "./server";

const escapeHtml = (text: string) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

function page(title: string, content: string): Answer {
  const body = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${escapeHtml(title)}</title>
<style>
  body { font: 1rem/1.5 system-ui, sans-serif; max-width: 28rem; margin: 4rem auto; padding: 0 1rem }
  button { font: inherit; padding: .5rem 1rem; margin-right: .5rem }
</style>
<main><h1>${escapeHtml(title)}</h1>${content}</main>
</html>`;
  return { body };
}

function hiddenFields(params: Params) {
  return Object.entries(params)
    .filter(([, value]) => value !== undefined)
    .map(([name, value = ""]) => `<input type="hidden" name="${escapeHtml(name)}" value="${escapeHtml(value)}">`)
    .join("");
}

/** Repeats the authorization request, with the human's decision added. */
export function consentPage(provider: string, who: string, request: Params) {
  return page(
    `${provider} stand-in`,
    `<p>This page runs on your machine in place of ${escapeHtml(provider)}.</p>
<p>Continue as <strong>${escapeHtml(who)}</strong> and grant <code>${escapeHtml(request.scope ?? "")}</code>?</p>
<form>${hiddenFields(request)}
<button name="stand_in_decision" value="approve">Approve</button>
<button name="stand_in_decision" value="deny">Cancel</button>
</form>`,
  );
}

/** `response_mode=form_post`: the browser itself posts the result to the client. */
export function formPostPage(action: string, params: Params) {
  return page(
    "Returning to the app",
    `<form method="post" action="${escapeHtml(action)}">${hiddenFields(params)}<button>Continue</button></form>
<script>document.forms[0].submit()</script>`,
  );
}
