// The entry of every page: checks the address, then runs the page's own module.
import { config } from "./lib/config.js";
import { $, fill, showView } from "./lib/dom.js";
import { showCarriedNotice } from "./lib/notices.js";

const { page } = document.body.dataset;
const isLoopback = ({ hostname }) => /^(localhost|127(\.\d+){3}|\[::1\]|0\.0\.0\.0)$/.test(hostname);

// The API refuses changes from an unknown origin. The server cannot redirect, since
// a proxy may rewrite the Host header; only the browser knows where it is.
function moveToPublicURL() {
  const target = new URL(`${config.publicURL}/${page}${location.search}${location.hash}`);
  const reachable = !isLoopback(target) || (isLoopback(location) && target.port === location.port);
  if (reachable) return location.replace(target);
  history.replaceState(null, "", page);
  $("#public-link").href = target;
  fill(document, { origin: location.origin });
  showView("elsewhere");
}

if (config.origins.includes(location.origin)) {
  try {
    const { default: run } = await import(`./pages/${page}.js`);
    await run();
    showCarriedNotice();
  } catch (error) {
    fill(document, { failure: error.message });
    showView("failed");
    if (error.name !== "Problem") throw error;
  }
} else {
  moveToPublicURL();
}
