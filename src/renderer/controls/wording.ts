const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];

function pad(value: number): string {
  return String(value).padStart(2, '0');
}

/** Unix seconds in local time, the way imageboards write it, with the year first so that no one misreads it. */
export function formatTime(seconds: number): string {
  const date = new Date(seconds * 1000);
  if (Number.isNaN(date.getTime())) return 'unknown time';
  const day = `${date.getFullYear()}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}`;
  return `${day} (${WEEKDAYS[date.getDay()]}) ${pad(date.getHours())}:${pad(date.getMinutes())}:${pad(date.getSeconds())}`;
}

/** Like `formatTime`, but to the minute and with no weekday. */
export function formatMinute(seconds: number): string {
  return formatTime(seconds).replace(/ \(\w+\)( \d+:\d+):\d+$/, '$1');
}
