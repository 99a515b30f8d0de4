// Guards a button against a click that was meant for something else.

const pause = 700;

/**
 * Makes the button work only once it has been in front of the visitor for a moment. Another site can
 * ask for a double click and close its own window on the first half, so that the second lands here.
 * @param {HTMLElement} control
 */
export function deliberate(control) {
  const listening = new AbortController();
  let timer = 0;
  function disarm() {
    if (timer && !control.isConnected) listening.abort();
    clearTimeout(timer);
    control.ariaDisabled = "true";
  }
  function armSoon() {
    disarm();
    if (!document.hidden) timer = window.setTimeout(() => (control.ariaDisabled = null), pause);
  }
  for (const event of ["focus", "pageshow", "visibilitychange"]) window.addEventListener(event, armSoon, { signal: listening.signal });
  window.addEventListener("blur", disarm, { signal: listening.signal });
  control.addEventListener("click", (event) => {
    if (!control.ariaDisabled) return;
    event.stopImmediatePropagation();
    armSoon(); // Some embedded browsers never report the focus.
  }, { capture: true });
  if (document.hasFocus()) armSoon();
  else disarm();
  return control;
}
