/** `1234567` as `1,234,567`. Intl would cost more to load than a frame takes to draw. */
export function groupDigits(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${groupDigits(count)} ${count === 1 ? one : many}`;
}

const BYTE_UNITS = {
  1000: ['B', 'kB', 'MB', 'GB', 'TB'],
  1024: ['B', 'KiB', 'MiB', 'GiB', 'TiB'],
};

/** `1.6 MB`, `27 MB`. By default a kilobyte is 1000 bytes, as in Chrome DevTools. */
export function formatBytes(bytes: number, kilobyte: 1000 | 1024 = 1000): string {
  const units = BYTE_UNITS[kilobyte];
  let [amount, unit] = [Math.abs(bytes), 0];
  for (; amount >= kilobyte - 0.5 && unit < units.length - 1; unit++) amount /= kilobyte;
  const digits = unit > 0 && amount < 9.95 ? 1 : 0;
  return `${bytes < 0 ? '-' : ''}${amount.toFixed(digits)} ${units[unit]}`;
}
