// Runs an action for a form or a button: once at a time, with its errors shown.
import { Problem } from "./api.js";
import { $, $$, el, focusOn } from "./dom.js";
import { clearErrors, showErrors } from "./field-errors.js";
import { notify } from "./notices.js";

/** The visitor backed out. There is nothing to report. */
export class Cancelled extends Error {}

export const isBusy = (element) => element.hasAttribute("aria-busy");

// A busy control is not disabled, which would drop the keyboard's focus.
async function run(element, action, report) {
  if (isBusy(element)) return;
  element.setAttribute("aria-busy", "true");
  try {
    await action();
  } catch (error) {
    if (error instanceof Cancelled) return;
    report(error instanceof Problem ? error : new Problem({ detail: "Something went wrong. Reload the page and try again." }));
    if (!(error instanceof Problem)) throw error;
  } finally {
    element.removeAttribute("aria-busy");
  }
}

/** Calls the action with the form's values by name. */
export function onSubmit(form, action) {
  form.noValidate = true;
  clearErrors(form);
  form.onsubmit = (event) => {
    event.preventDefault();
    const values = Object.fromEntries(new FormData(form));
    if (event.submitter?.name) values[event.submitter.name] = event.submitter.value;
    const submit = () => {
      clearErrors(form);
      if (!event.submitter?.formNoValidate) requireComplete(form);
      return action(values);
    };
    run(form, submit, (problem) => showErrors(form, problem));
  };
  for (const button of $$("[type=submit]", form)) button.disabled = false;
}

// All other rules are the API's. This one saves a try against its rate limit.
function requireComplete(form) {
  const errors = [...form.elements]
    .filter(({ validity }) => validity.valueMissing || validity.badInput)
    .map(({ name, validity }) => ({ field: name, message: validity.badInput ? "is incomplete" : "is required" }));
  if (errors.length > 0) throw new Problem({ errors });
}

export function setValues(form, values) {
  for (const control of form.elements) {
    if (Object.hasOwn(values, control.name)) control.value = values[control.name] ?? "";
  }
}

export function onClick(element, action) {
  element.onclick = async () => {
    const section = element.closest("section");
    await run(element, action, (problem) => notify(problem.message, { failure: true }));
    // If the action redrew the button's row, the keyboard stays in its section.
    if (section && !element.isConnected && !$("dialog[open]")) focusOn(section);
  };
  return element;
}

/** Makes a button. In a list, `about` tells a screen reader which row it is for. */
export function button(label, action, { about, style = "" } = {}) {
  return onClick(el("button", { type: "button", class: style, ...(about && { "aria-label": `${label}: ${about}` }) }, label), action);
}
