// Puts the API's errors beside the fields that they are about.
import { $, $$, el } from "./dom.js";

const fieldOfCode = {
  INVALID_CREDENTIALS: "password",
  WRONG_PASSWORD: "old_password",
  INVALID_MFA_CODE: "code",
  REGISTRATION_FAILED: "email",
  EMAIL_ALREADY_EXISTS: "email",
  ALREADY_A_MEMBER: "email",
  INVITATION_PENDING: "email",
  CONFIRMATION_DIFFERS: "confirmation",
};
let lastID = 0;

const fieldNamed = (form, name) => name && form.elements.namedItem(name)?.closest(".field");

function describe(field) {
  const notes = $$(".field-error, .hint", field).map((note) => (note.id ||= `note-${++lastID}`));
  if (notes.length > 0) $("[name]", field).setAttribute("aria-describedby", notes.join(" "));
  else $("[name]", field).removeAttribute("aria-describedby");
}

export function clearErrors(form) {
  for (const message of $$(".field-error, .alert", form)) message.remove();
  for (const control of $$("[aria-invalid]", form)) control.removeAttribute("aria-invalid");
  $$(".field", form).forEach(describe);
}

export function showErrors(form, problem) {
  for (const { field: name, message } of problem.errors) {
    const field = fieldNamed(form, name);
    const label = field ? $("[data-label]", field).textContent : name;
    show(form, field, `${field && name.endsWith("password") ? "The password" : label} ${message}.`);
  }
  if (problem.errors.length === 0) show(form, fieldNamed(form, fieldOfCode[problem.code]), problem.message);
  $("[aria-invalid]", form)?.focus();
}

function show(form, field, text) {
  const message = el("p", { class: field ? "field-error" : "alert", role: "alert" }, text);
  if (!field) return $(":scope > :is(.actions, [type=submit])", form).before(message);
  $("label", field).after(message);
  $("[name]", field).setAttribute("aria-invalid", "true");
  describe(field);
}
