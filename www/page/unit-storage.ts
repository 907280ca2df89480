// Persists the display units across the calculator and the lessons, and between visits.
import { chooseUnits, unitChanges, units, type Units } from "../units";

const KEY = "corelife-units";

/** Calls `use` with localStorage. Returns undefined if the browser denies storage. */
function withStorage<Value>(use: (storage: Storage) => Value): Value | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function restore(): void {
  const [temperature, time] = withStorage((storage) => storage.getItem(KEY))?.split(" ") ?? [];
  const stored: Units = {
    temperature: temperature === "K" || temperature === "°C" ? temperature : "",
    time: time === "years" || time === "hours" ? time : "",
  };
  if (stored.temperature !== units.temperature || stored.time !== units.time) chooseUnits(stored);
}

export function persistUnits(): void {
  restore();
  unitChanges.addEventListener("change", () =>
    withStorage((storage) => storage.setItem(KEY, `${units.temperature} ${units.time}`)),
  );
  for (const type of ["storage", "pageshow"]) addEventListener(type, restore);
}

export const clearStoredUnits = (): void => withStorage((storage) => storage.removeItem(KEY));
