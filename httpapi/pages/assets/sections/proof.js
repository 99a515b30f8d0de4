import { button } from "../lib/actions.js";
import { valuesToCopy } from "../lib/copy.js";
import { el } from "../lib/dom.js";
import { download } from "../lib/download.js";
import { live } from "../lib/live.js";
import { callForFile, me } from "../lib/member.js";
import { t } from "../lib/text.js";
import { actions, hint, section } from "../lib/views.js";

const readCheckpoint = async () => (await callForFile("GET", "ledger/checkpoint")).text();

/** The browser saves the file as it arrives, but cannot explain a refusal. So this first makes a request that would get the same one. */
async function downloadEvidence() {
  await readCheckpoint();
  el("a", { href: "api/v1/auth/evidence", download: "" }).click();
}

/** @param {string} checkpoint Its second line is the number of events. */
function draw(checkpoint) {
  const size = checkpoint.split("\n")[1];
  return [
    valuesToCopy(["proof.checkpoint", checkpoint]),
    hint(t("proof.keep")),
    actions(
      button("proof.evidence", downloadEvidence, { style: "primary" }),
      button("proof.save", () => download(`${me.org.slug}-checkpoint-${size}.txt`, new Blob([checkpoint], { type: "text/plain" }))),
    ),
  ];
}

export default () => Object.assign(section("proof", live(readCheckpoint, draw)), { id: "proof" });
