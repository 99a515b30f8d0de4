import applications from "../console/applications.js";
import mail from "../console/mail.js";
import org from "../console/org.js";
import overview from "../console/overview.js";
import { pageOf } from "../console/parts.js";
import roles from "../console/roles.js";
import { orgs, users } from "../console/search.js";
import { enterConsole, signOutButton } from "../console/session.js";
import user from "../console/user.js";
import { $, el } from "../lib/dom.js";
import { me, reload } from "../lib/member.js";
import { site } from "../lib/site.js";
import { t } from "../lib/text.js";
import { query } from "../lib/url.js";
import { heading, muted, show } from "../lib/views.js";
import webhooks from "../sections/webhooks.js";

/** @typedef {import("../lib/dom.js").Child[]} Content */

/** @type {Record<string, { all: () => Content, one?: (id: string) => Content | Promise<Content> }>} */
const views = {
  overview: { all: overview },
  users: { all: users, one: user },
  orgs: { all: orgs, one: org },
  applications: { all: applications },
  roles: { all: roles },
  webhooks: { all: () => [heading("webhooks"), webhooks("own_endpoints")] },
  mail: { all: mail },
};

export default async function () {
  if (!(await enterConsole())) return;
  const { view: asked, id } = query();
  const current = Object.hasOwn(views, asked) ? asked : "overview";
  $("#whereabouts").append(el("span", { class: "muted who" }, t("console.who", { Name: me.operator?.name, Scope: me.operator?.scope })));
  $(".bar").append(signOutButton());
  $("nav").append(...Object.keys(views).map((name) => el("a", { href: pageOf(name), "aria-current": name === current && "page" }, t(`nav.${name}`))));
  document.title = [t(`nav.${current}`), t("console.title"), site.appName].join(" · ");
  for (const event of ["focus", "online", "visibilitychange"]) window.addEventListener(event, () => document.hidden || reload());

  const { all, one } = views[current];
  if (!one || !id) return show(...all());
  // The id goes into paths, and anyone can write a link.
  show(...(/^[\da-f-]{36}$/i.test(id) ? await one(id) : [heading("not_found"), muted(t("console.bad_id"))]));
}
