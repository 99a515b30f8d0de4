import { el } from "../lib/dom.js";
import { me } from "../lib/member.js";
import { iMay } from "../lib/roles.js";
import { memberPage } from "../lib/shell.js";
import { t } from "../lib/text.js";
import { heading, link, muted } from "../lib/views.js";
import events from "../sections/events.js";
import pastMembers from "../sections/past-members.js";
import proof from "../sections/proof.js";

export default () => memberPage(() => {
  const org = { Org: me.org.name };
  if (!iMay("audit:read")) return [heading("history"), muted(t("history.forbidden", org)), el("p", {}, link("history.own", "security"))];
  const past = pastMembers();
  const { csv, filters, timeline } = events(past.showAfter);
  const intro = el("p", { class: "muted" }, t("history.text", org), " ", link("proof.title", "#proof"), " ",
    el("span", { class: "narrow-only" }, link("past.title", "#past")));
  return [heading("history", csv), intro, filters, el("div", { class: "columns" }, timeline, past), proof()];
});
