// The one way to submit a form.
import { run } from "./actions.js";
import { on, Problem } from "./api.js";
import { $$, el } from "./dom.js";
import { clearErrors, showErrors } from "./field-errors.js";
import { t } from "./text.js";

/**
 * @typedef {Record<string, string>} Entries A form's values by name.
 * @typedef {import("./dom.js").Child} Child
 */

/** @param {HTMLFormElement} element */
export const controlsOf = (element) => /** @type {HTMLInputElement[]} */ ($$("input[name], select[name]", element));

/** @param {HTMLFormElement} element */
export const entriesOf = (element) => /** @type {Entries} */ (Object.fromEntries(new FormData(element)));

/** @type {(element: HTMLFormElement, name: string) => string[]} */
export const checked = (element, name) => new FormData(element).getAll(name).map(String);

/**
 * Returns the text of the file that is chosen in a field, or "". Windows programs often write UTF-16.
 * @type {(element: HTMLFormElement, name: string) => Promise<string>}
 */
export async function fileText(element, name) {
  const file = new FormData(element).get(name);
  if (!(file instanceof File)) return "";
  const bytes = new Uint8Array(await file.arrayBuffer());
  return new TextDecoder({ 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]]).decode(bytes);
}

/**
 * Returns the entries that differ from what a dialog showed. Sending the others would undo someone else's change.
 * @type {(shown: Record<string, unknown>, entries: Record<string, unknown>) => object}
 */
export function edited(shown, entries) {
  const plain = (/** @type {unknown} */ value) => JSON.stringify(Array.isArray(value) ? value.toSorted() : value);
  return Object.fromEntries(Object.entries(entries).filter(([name, value]) => plain(value) !== plain(shown[name])));
}

/**
 * Makes a form. Its button is the message `name`.submit.
 * @param {string} name
 * @param {{ fields?: Child[], before?: Child, after?: Child, danger?: boolean }} parts `before` and `after` stand beside the button.
 * @param {(entries: Entries, element: HTMLFormElement) => unknown} action
 */
export function form(name, { fields = [], before, after, danger }, action) {
  const submit = el("button", { type: "submit", class: danger ? "primary danger" : "primary" }, t(`${name}.submit`));
  const element = el("form", { id: name, method: "post", novalidate: true }, ...fields, el("div", { class: "actions" }, before, submit, after));
  element.onsubmit = (event) => {
    event.preventDefault();
    run(element, () => {
      clearErrors(element);
      requireComplete(element);
      return action(entriesOf(element), element);
    }, (problem) => showErrors(element, problem));
  };
  return element;
}

/**
 * All other rules are the API's. This one saves a try against its rate limit.
 * @param {HTMLFormElement} element
 */
function requireComplete(element) {
  const errors = controlsOf(element).flatMap(({ name, validity, validationMessage }) => {
    if (validity.badInput || validity.rangeOverflow || validity.rangeUnderflow) return [{ field: name, code: "invalid", message: validationMessage }];
    return validity.valueMissing ? [{ field: name, code: "required" }] : [];
  });
  if (errors.length > 0) throw new Problem("VALIDATION_ERROR", { errors });
}

/**
 * Makes a handler for `catch` that shows links beside the refusal with this code.
 * @param {string} code
 * @param {(Node | false)[]} links
 */
export const leadOn = (code, ...links) => on([code], (problem) => Promise.reject(Object.assign(problem, { ways: links.filter(Boolean) })));
