// Persists the display units across the calculator and the lessons, and between visits.
import { chooseUnits, unitChanges, units, type Units } from "../units";

const KEY = "corelife-units";

/** Calls `use` with localStorage. Returns undefined if the browser denies storage. */
function inStorage<Value>(use: (storage: Storage) => Value): Value | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function restore(): void {
  const [temperature, time] = inStorage((storage) => storage.getItem(KEY))?.split(" ") ?? [];
  const kept: Units = {
    temperature: temperature === "K" || temperature === "°C" ? temperature : "",
    time: time === "years" || time === "hours" ? time : "",
  };
  if (kept.temperature !== units.temperature || kept.time !== units.time) chooseUnits(kept);
}

export function keepUnits(): void {
  restore();
  unitChanges.addEventListener("change", () =>
    inStorage((storage) => storage.setItem(KEY, `${units.temperature} ${units.time}`)),
  );
  for (const type of ["storage", "pageshow"]) addEventListener(type, restore);
}

export const forgetUnits = (): void => inStorage((storage) => storage.removeItem(KEY));
