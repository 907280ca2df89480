// Keeps the keyboard's focus in the calculator while its parts come and go.

const FOCUSABLE = ":is(input, select, textarea, button):enabled, summary, [tabindex]";

const focusablesIn = (scope: ParentNode): HTMLElement[] =>
  [...scope.querySelectorAll<HTMLElement>(FOCUSABLE)].filter(
    (element) => element.getClientRects().length > 0,
  );

/** Focus goes to a row that was added, and from a control that has gone to the one that is now in its place. */
export function keepFocus(root: ShadowRoot): void {
  /** The focused control, and each element around it with the control's place among those in it. */
  let held: { control: Element; around: [scope: Element, place: number][] } | undefined;
  let beforeAdding: { scope: Element; controls: Set<Element> } | undefined;
  const isGone = (control: Element): boolean => !control.isConnected || control.matches(":disabled");

  root.addEventListener("focusin", ({ target }) => {
    const control = target as HTMLElement;
    held = { control, around: [] };
    for (let scope = control.parentElement; scope; scope = scope.parentElement)
      held.around.push([scope, [...scope.querySelectorAll(FOCUSABLE)].indexOf(control)]);
  });
  root.addEventListener("focusout", ({ target }) =>
    // A control that is being removed loses the focus just before it goes.
    setTimeout(() => {
      if (held?.control === target && !isGone(held.control) && root.activeElement !== target)
        held = undefined;
    }),
  );
  root.addEventListener(
    "click",
    ({ target }) => {
      const scope = (target as Element).closest(".add")?.parentElement?.closest(".field, .layers, .section");
      beforeAdding = scope ? { scope, controls: new Set(scope.querySelectorAll(FOCUSABLE)) } : undefined;
    },
    true,
  );

  new MutationObserver(() => {
    const added =
      beforeAdding &&
      focusablesIn(beforeAdding.scope).filter((control) => !beforeAdding?.controls.has(control));
    (added?.find((control) => !control.matches("button, [type=range]")) ?? added?.[0])?.focus();
    beforeAdding = undefined;
    const hasMovedOn = ![null, document.body, root.host].includes(document.activeElement);
    if (!held || !isGone(held.control) || hasMovedOn) return;
    for (const [scope, place] of held.around.filter(([scope]) => scope.isConnected)) {
      const shown = focusablesIn(scope);
      const heir =
        [...scope.querySelectorAll<HTMLElement>(FOCUSABLE)]
          .slice(place)
          .find((other) => shown.includes(other)) ?? shown.at(-1);
      if (heir) {
        heir.focus({ preventScroll: true });
        return;
      }
    }
  }).observe(root, { childList: true, subtree: true, attributeFilter: ["disabled"] });
}
