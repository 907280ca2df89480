const ZERO_CELSIUS = 273.15;

export const degrees = (kelvin: number): string =>
  `${kelvin.toFixed(1)}\u00a0K (${(kelvin - ZERO_CELSIUS).toFixed(1)}\u00a0°C)`;
