export const UNITS = { days: 86_400, hours: 3600, minutes: 60, seconds: 1 } as const;
export type Unit = keyof typeof UNITS;
export const UNIT_NAMES = Object.keys(UNITS) as Unit[];

export interface TypedDuration {
  amount: string;
  unit: Unit;
}

/** Expresses the duration in the largest unit that divides it. */
export function splitDuration(seconds: number): TypedDuration {
  const unit = UNIT_NAMES.find((name) => seconds % UNITS[name] === 0) ?? 'seconds';
  return { amount: String(seconds / UNITS[unit]), unit };
}

export function formatCountdown(seconds: number): string {
  const [days, hours, minutes] = [seconds / UNITS.days, (seconds / UNITS.hours) % 24, (seconds / 60) % 60].map(
    Math.floor,
  );
  if (days) return `${days} d ${hours} h`;
  if (hours) return `${hours} h ${minutes} min`;
  return minutes ? `${minutes} min ${seconds % 60} s` : `${seconds} s`;
}
