// Labelled controls. A control has the name of the API's field, so that errors find it.
import { el, newID } from "./dom.js";
import { site } from "./site.js";
import { listed, t } from "./text.js";

/**
 * @typedef {object} FieldOptions
 * @property {string} [label] A message; by default "field." and the name.
 * @property {import("./text.js").Values} [values] For the label.
 * @property {string} [hint]
 * @property {boolean} [optional]
 */

/**
 * @param {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} control
 * @param {FieldOptions} options
 */
function field(control, { label = `field.${control.name}`, values, hint, optional }) {
  const note = hint && el("p", { class: "hint", id: newID() }, hint);
  if (note) control.setAttribute("aria-describedby", note.id);
  return el("div", { class: "field" },
    el("label", {}, el("span", { class: "label" }, t(label, values), optional && el("span", { class: "muted" }, ` ${t("field.optional")}`)), control),
    note,
  );
}

/**
 * @param {string} name
 * @param {FieldOptions & { type?: string, autocomplete?: string, value?: string | null, readonly?: boolean, inputmode?: string,
 *   required?: boolean, min?: string, max?: string, list?: string }} options
 */
export function input(name, { label, values, hint, optional, ...attributes } = {}) {
  const typing = attributes.type === "email" && { autocapitalize: "none", spellcheck: "false" };
  return field(el("input", { name, type: "text", autocomplete: "off", required: !optional, ...typing, ...attributes }), { label, values, hint, optional });
}

/** @type {(name: string, value: string, options?: FieldOptions) => HTMLElement} */
export const textArea = (name, value, options = {}) => field(el("textarea", { name, rows: "3", spellcheck: "false", autocapitalize: "none" }, value), options);

/** @type {(name: string, accept: string) => HTMLElement} */
export const fileInput = (name, accept) => field(el("input", { name, type: "file", accept }), { optional: true });

/** @param {[value: string, label: string]} choice */
export const option = ([value, label]) => el("option", { value }, label);

/**
 * @param {string} name
 * @param {([value: string, label: string] | HTMLElement)[]} choices
 * @param {FieldOptions & { value?: string, required?: boolean }} options
 */
export function select(name, choices, { value, required, ...options } = {}) {
  const control = el("select", { name, required, autocomplete: "off" }, ...choices.map((choice) => (Array.isArray(choice) ? option(choice) : choice)));
  if (value) control.value = value;
  return field(control, options);
}

/** @type {(name: string, label: Node | string, attributes?: { value?: string, checked?: boolean, disabled?: boolean }) => HTMLElement} */
export const checkbox = (name, label, attributes = {}) => el("label", { class: "check" }, el("input", { type: "checkbox", name, ...attributes }), label);

/** @type {(name: string, choices: { value: string, label: string, note: string | null }[], chosen: string[]) => HTMLElement} */
export const checkboxes = (name, choices, chosen) => el("fieldset", {},
  el("legend", { class: "label" }, t(`field.${name}`)),
  el("div", { class: "choices" }, ...choices.map(({ value, label, note }) =>
    checkbox(name, el("span", {}, label, note && el("span", { class: "hint" }, note)), { value, checked: chosen.includes(value) }))),
);

/** @param {Parameters<typeof input>[1]} options */
export const ownEmail = (options = {}) => input("email", { type: "email", autocomplete: "username", ...options });

/**
 * Tells a password manager whose password a form is about.
 * @param {string} value
 */
export const hiddenEmail = (value) => el("input", { name: "email", type: "email", autocomplete: "username", value, hidden: true });

/** @type {(name: string, options?: FieldOptions) => HTMLElement} */
export const currentPassword = (name, options) => input(name, { type: "password", autocomplete: "current-password", ...options });

export const passwordNeeds = () => listed([t("password.needs.length", { Count: site.passwordMinLength }), ...(site.passwordNeeds ?? []).map((need) => t(`password.needs.${need}`))]);

/** @type {(name: string, options?: FieldOptions) => HTMLElement} */
export const newPassword = (name, options) =>
  input(name, { type: "password", autocomplete: "new-password", hint: t("password.hint", { Needs: passwordNeeds() }), ...options });

/** @param {import("./dom.js").Child[]} fields */
export const pair = (...fields) => el("div", { class: "pair" }, ...fields);

/**
 * Calls `search` once the typing pauses.
 * @param {string} label
 * @param {(text: string) => void} search
 */
export function searchBox(label, search, value = "") {
  const box = el("input", { type: "search", "aria-label": label, placeholder: label, autocomplete: "off", maxlength: "255", value });
  let timer = 0;
  box.oninput = () => {
    clearTimeout(timer);
    timer = window.setTimeout(() => search(box.value.trim()), 200);
  };
  // Enter would submit a form around it.
  box.onkeydown = ({ key }) => key !== "Enter";
  return el("div", { class: "field" }, box);
}
