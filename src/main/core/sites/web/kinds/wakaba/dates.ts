// A page shows its server's local time in a style that its owner chose, and seldom names the zone.

const MINUTE = 60;
const HOUR = 3_600;
const DAY = 86_400;
/** Every zone is a multiple of this from UTC, and at most `WIDEST_ZONE`. */
const ZONE_STEP = 15 * MINUTE;
const WIDEST_ZONE = 14 * HOUR;
/** How far a file's name may be from its post's time, which lacks seconds and is taken at another moment. */
const UPLOAD_SLACK = 2 * MINUTE;
const LONGEST_HEADER = 300;
/** How old a date with no year may be. */
const YEARS_AGO = Array.from({ length: 25 }, (_, years) => years);

const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];
const LANGUAGES = ['en', 'ru', 'uk', 'de', 'es', 'fr', 'it', 'pt', 'pl'];

const CLOCK = /(?<!\d)([01]?\d|2[0-3])[:時]([0-5]\d)(?:[:分]([0-5]\d))?(?: ?([ap])m\b)?/;
const NUMBERS = /(?<!\d)(\d{1,4})[-/.年](\d\d?)(?:[-/.月](\d{1,5}))?(?!\d)/;
const DAY_FIRST = /(?<!\d)(?<day>\d\d?)[-. ]+(?<month>\p{L}{3,12})[-., ]+(?<year>\d{4}|\d\d)(?!\d)/u;
const MONTH_FIRST = /(?<month>\p{L}{3,12})\.? (?<day>\d\d?),? (?<year>\d{4})(?!\d)/u;

type Order = 'ymd' | 'dmy' | 'mdy';

/** One way to understand a date. `time` is in seconds, as if the site's clock showed UTC. */
interface Reading {
  order: Order;
  time: number;
}

export interface ShownDate {
  /** The date's parts as they are written. Unlike a time, this depends on no guess. */
  text: string;
  /** At least one, the likeliest first. */
  readings: Reading[];
  isUtc: boolean;
}

/** What a post with a picture shows about the dates around it. */
export interface Calendar {
  order: Order;
  /** The seconds by which the site's clock is ahead of UTC. */
  offset: number;
  /** The post's time by the site's clock. */
  near: number;
}

let monthNames: string[] | undefined;

/** The month that a name or its abbreviation stands for, from 1, or 0. */
function monthOf(word: string): number {
  // A month has two forms in Slavic languages: on its own, and after a day.
  monthNames ??= LANGUAGES.flatMap((language) =>
    [undefined, 'numeric' as const].flatMap((day) => {
      const format = new Intl.DateTimeFormat(language, { month: 'long', day, timeZone: 'UTC' });
      const partsOf = (month: number): Intl.DateTimeFormatPart[] => format.formatToParts(Date.UTC(2000, month, 15));
      return Array.from({ length: 12 }, (_, month) => partsOf(month).find(({ type }) => type === 'month')?.value ?? '');
    }),
  ).map((name) => name.toLowerCase());
  return (monthNames.findIndex((name) => name.startsWith(word)) % 12) + 1;
}

function dayAt(order: Order, year: string | number, month: string | number, day: string): Reading[] {
  const digits = String(year).length;
  const fullYear = digits === 4 ? Number(year) : Number(year) + (Number(year) < 93 ? 2000 : 1900);
  const date = new Date(Date.UTC(fullYear, Number(month) - 1, Number(day)));
  const exists = date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day);
  return exists && digits % 2 === 0 && fullYear >= 1970 ? [{ order, time: date.getTime() / 1000 }] : [];
}

/** The days that `text` may mean, with the part of it that says so. */
function daysIn(text: string, now: number): [string, Reading[]] {
  for (const pattern of [DAY_FIRST, MONTH_FIRST]) {
    const match = pattern.exec(text);
    const { day = '', month = '', year = '' } = match?.groups ?? {};
    if (match && monthOf(month)) return [match[0], dayAt('dmy', year, monthOf(month), day)];
  }
  const [found = '', first = '', second = '', third] = NUMBERS.exec(text) ?? [];
  // Wakaba's `tiny` style has no year.
  const thisYear = new Date((now + DAY) * 1000).getUTCFullYear();
  if (third === undefined) return [found, YEARS_AGO.flatMap((ago) => dayAt('mdy', thisYear - ago, first, second))];
  // Wakaba's `2ch-sep93` style counts the days of a September that never ended.
  if (first === '1993' && second === '09')
    return [found, [{ order: 'ymd', time: Date.UTC(1993, 8, Number(third)) / 1000 }]];
  const [ymd, dmy] = [dayAt('ymd', first, second, third), dayAt('dmy', third, second, first)];
  return [
    found,
    [...(found.includes('.') ? [...dmy, ...ymd] : [...ymd, ...dmy]), ...dayAt('mdy', third, first, second)],
  ];
}

function preferring(readings: Reading[], isLikely: (reading: Reading) => boolean): Reading[] {
  return [...readings.filter(isLikely), ...readings.filter((reading) => !isLikely(reading))];
}

/** Finds the date in the text above a comment. `now` is when the page was made. */
export function readDate(header: string, now: number): ShownDate | undefined {
  const text = header.slice(0, LONGEST_HEADER).normalize('NFKC').toLowerCase();
  const [clock, hours, minutes, seconds = 0, half] = CLOCK.exec(text) ?? [];
  if (!clock) return undefined;
  const [found, days] = daysIn(text.replace(clock, ' ').replace(/\s+/g, ' '), now);
  if (days.length === 0) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const sinceMidnight = hour * HOUR + Number(minutes) * MINUTE + Number(seconds);
  const weekday = WEEKDAYS.findIndex((name) => text.includes(name));
  const past = preferring(days, ({ time }) => time <= now + DAY);
  const readings = preferring(past, ({ time }) => new Date(time * 1000).getUTCDay() === weekday);
  return {
    text: `${found} ${clock}`,
    readings: readings.map(({ order, time }) => ({ order, time: time + sinceMidnight })),
    isUtc: /\b(?:gmt|utc)\b(?![+-])/.test(text),
  };
}

/** Both programs name a picture after the time of its upload, so a post with one shows the site's zone. */
export function calendarOf({ readings }: ShownDate, uploadedAt: number | undefined): Calendar | undefined {
  for (const { order, time } of readings) {
    const ahead = time - (uploadedAt ?? Number.NaN);
    const offset = Math.round(ahead / ZONE_STEP) * ZONE_STEP;
    if (Math.abs(offset) <= WIDEST_ZONE && Math.abs(ahead - offset) <= UPLOAD_SLACK)
      return { order, offset, near: time };
  }
  return undefined;
}

/** With no calendar the zone is unknown, and the date is read as UTC. */
export function timeOf({ readings, isUtc }: ShownDate, calendar?: Calendar): { time: number; zone_offset?: number } {
  // A date with no year has a reading for each year.
  const distance = ({ time }: Reading): number => Math.abs(time - (calendar?.near ?? 0));
  const [nearest] = readings.filter(({ order }) => order === calendar?.order).sort((a, b) => distance(a) - distance(b));
  const offset = isUtc ? 0 : calendar?.offset;
  return { time: Math.max(0, ((nearest ?? readings[0])?.time ?? 0) - (offset ?? 0)), zone_offset: offset };
}
