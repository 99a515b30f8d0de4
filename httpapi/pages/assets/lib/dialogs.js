// Opens the modal forms.
import { Problem } from "./api.js";
import { $, fill } from "./dom.js";
import { Cancelled, isBusy, onSubmit, setValues } from "./forms.js";

/**
 * Keeps the dialog open until the action succeeds, and returns its result. An error
 * with the code `giveUpOn` closes it and goes to the caller, as does Cancelled.
 */
export function ask(dialog, { texts = {}, values = {}, giveUpOn }, action) {
  const form = $("form", dialog);
  fill(dialog, texts);
  form.reset();
  setValues(form, values);
  return new Promise((resolve, reject) => {
    onSubmit(form, async (given) => {
      try {
        resolve(await action(given));
      } catch (error) {
        if (!giveUpOn || error.code !== giveUpOn) throw error;
        reject(error);
      }
      dialog.close();
    });
    // A request that is under way cannot be called back.
    dialog.oncancel = (event) => {
      if (isBusy(form)) event.preventDefault();
    };
    dialog.onclick = ({ target }) => {
      if (target.matches("[data-cancel]") && !isBusy(form)) dialog.close();
    };
    dialog.onclose = () => {
      if (dialog.open) return; // The event comes late, and the dialog is in use again.
      form.reset();
      reject(new Cancelled());
    };
    dialog.showModal();
  });
}

const asShown = (text) => text.normalize().replace(/\s+/g, " ").trim();

/** Asks before something is destroyed. With `type`, the visitor must type that text. */
export function confirm({ title, text, verb, type }, action) {
  const dialog = $("#confirm-dialog");
  $(".field", dialog).hidden = $("input", dialog).disabled = !type;
  $("[data-label]", dialog).textContent = `Type “${type ?? ""}” to confirm`;
  $("input", dialog).required = false;
  return ask(dialog, { texts: { title, text, verb } }, ({ confirmation }) => {
    if (type && asShown(confirmation) !== asShown(type)) throw new Problem({ code: "CONFIRMATION_DIFFERS", detail: "That does not match." });
    return action();
  });
}
