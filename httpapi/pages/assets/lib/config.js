/** The operator's public settings: pages.Site. */
export const config = JSON.parse(document.body.dataset.config);
