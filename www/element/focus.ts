// Keeps keyboard focus inside the calculator as its controls are added and removed.

const FOCUSABLE = ":is(input, select, textarea, button):enabled, summary, [tabindex]";

const focusablesIn = (scope: ParentNode): HTMLElement[] =>
  [...scope.querySelectorAll<HTMLElement>(FOCUSABLE)].filter(
    (element) => element.getClientRects().length > 0,
  );

/** Moves focus to a newly added row, and from a removed control to the one that takes its place. */
export function keepFocus(root: ShadowRoot): void {
  /** The focused control, and each ancestor with the control's index among its focusable descendants. */
  let focused: { control: Element; around: [scope: Element, place: number][] } | undefined;
  let beforeAdding: { scope: Element; controls: Set<Element> } | undefined;
  const isGone = (control: Element): boolean => !control.isConnected || control.matches(":disabled");

  root.addEventListener("focusin", ({ target }) => {
    const control = target as HTMLElement;
    focused = { control, around: [] };
    for (let scope = control.parentElement; scope; scope = scope.parentElement)
      focused.around.push([scope, [...scope.querySelectorAll(FOCUSABLE)].indexOf(control)]);
  });
  root.addEventListener("focusout", ({ target }) =>
    // Deferred, because a control that is being removed loses focus just before it is detached.
    setTimeout(() => {
      if (focused?.control === target && !isGone(focused.control) && root.activeElement !== target)
        focused = undefined;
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
    const isFocusElsewhere = ![null, document.body, root.host].includes(document.activeElement);
    if (!focused || !isGone(focused.control) || isFocusElsewhere) return;
    for (const [scope, index] of focused.around.filter(([scope]) => scope.isConnected)) {
      const visible = focusablesIn(scope);
      const successor =
        [...scope.querySelectorAll<HTMLElement>(FOCUSABLE)]
          .slice(index)
          .find((other) => visible.includes(other)) ?? visible.at(-1);
      if (successor) {
        successor.focus({ preventScroll: true });
        return;
      }
    }
  }).observe(root, { childList: true, subtree: true, attributeFilter: ["disabled"] });
}
