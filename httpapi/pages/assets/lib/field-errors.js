// Puts errors beside the fields that they are about.
import { $, $$, el, newID } from "./dom.js";
import { passwordNeeds } from "./fields.js";
import { hasText, t } from "./text.js";

/** @type {Record<string, string | undefined>} */
export const fieldOfCode = {
  INVALID_CREDENTIALS: "password",
  WRONG_PASSWORD: "old_password",
  INVALID_MFA_CODE: "code",
  REGISTRATION_FAILED: "email",
  EMAIL_ALREADY_EXISTS: "email",
  ALREADY_A_MEMBER: "email",
  INVITATION_PENDING: "email",
  INVALID_USER_CODE: "user_code",
  ROLE_EXISTS: "slug",
  CONFIRMATION_DIFFERS: "confirmation",
};

/** @param {HTMLElement} control */
function describe(control) {
  const notes = $$(".field-error, .hint", control.closest(".field") ?? control).map((note) => note.id);
  if (notes.length > 0) control.setAttribute("aria-describedby", notes.join(" "));
  else control.removeAttribute("aria-describedby");
}

/** @param {HTMLFormElement} form */
export function clearErrors(form) {
  for (const message of $$(".field-error, [data-error]", form)) message.remove();
  for (const control of $$("[aria-invalid]", form)) {
    control.removeAttribute("aria-invalid");
    describe(control);
  }
}

/**
 * @param {HTMLFormElement} form
 * @param {import("./api.js").Problem} problem
 */
export function showErrors(form, { errors, code, message, ways }) {
  for (const error of errors) {
    const key = hasText(`invalid.${error.code}`) ? `invalid.${error.code}` : "invalid.invalid";
    showBeside(form, error.field, t(key, { Count: error.limit, Needs: passwordNeeds(), Detail: error.message })) || showAbove(form, message);
  }
  if (errors.length === 0) showBeside(form, fieldOfCode[code], message) || showAbove(form, message);
  if (ways.length > 0) $(":scope > .actions", form).before(el("p", { class: "ways", "data-error": true }, ...ways));
  $("[aria-invalid]", form)?.focus();
}

/** @type {(form: HTMLFormElement, name: string | undefined, text: string) => boolean} */
function showBeside(form, name, text) {
  const control = name && $(`.field [name="${CSS.escape(name)}"]`, form);
  if (!control) return false;
  control.parentElement?.after(el("p", { class: "field-error", role: "alert", id: newID() }, text));
  control.setAttribute("aria-invalid", "true");
  describe(control);
  return true;
}

/** @type {(form: HTMLFormElement, text: string) => void} */
function showAbove(form, text) {
  if (!$("[data-error]", form)) $(":scope > .actions", form).before(el("p", { class: "alert", role: "alert", "data-error": true }, text));
}
