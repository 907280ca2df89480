// Keeps keyboard focus inside the calculator as its controls are added and removed.

const FOCUSABLE = ":is(input, select, textarea, button):enabled, summary, [tabindex]";

const focusablesIn = (scope: ParentNode): HTMLElement[] =>
  [...scope.querySelectorAll<HTMLElement>(FOCUSABLE)].filter(
    (element) => element.getClientRects().length > 0,
  );

/** Moves focus to a newly added row, and from a removed control to the one that takes its place. */
export function keepFocus(root: ShadowRoot): void {
  /** The focused control, and each ancestor with the control's index among its focusable descendants. */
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
    // Deferred, because a control that is being removed loses focus just before it is detached.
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
