// Shows a secret that the API gives out only once.
import { ask } from "./dialogs.js";
import { $, fill } from "./dom.js";
import { download } from "./download.js";

export async function showSecret({ title, text, secret, file }) {
  const dialog = $("#secret-dialog");
  const copy = $("[data-copy]", dialog);
  copy.hidden = !navigator.clipboard;
  copy.textContent = "Copy";
  copy.onclick = async () => {
    copy.textContent = await navigator.clipboard.writeText(secret).then(() => "Copied", () => "Could not copy");
  };
  $("[data-download]", dialog).onclick = () => download(file, new Blob([secret, "\n"], { type: "text/plain" }));
  // Escape closes it just as Done does.
  await ask(dialog, { texts: { title, text, secret } }, () => {}).catch(() => {});
  fill(dialog, { secret: "" });
}
