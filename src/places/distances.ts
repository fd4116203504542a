export function metres(value: number): string {
  return value < 999.5 ? `${Math.round(value)} m` : `${(value / 1000).toFixed(1)} km`;
}

export function inTenths(distance: number): number {
  return Math.round(10 * distance) / 10;
}
