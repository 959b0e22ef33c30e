import { expect, test } from 'vitest';
import { calendarOf, readDate, timeOf } from './dates';

const secondsOf = (iso: string) => Date.parse(`${iso}Z`) / 1000;
const NOW = secondsOf('2024-06-01T00:00');

function read(header: string, uploadedAt?: string): string | undefined {
  const date = readDate(header, NOW);
  const time = date && timeOf(date, calendarOf(date, uploadedAt ? secondsOf(uploadedAt) : undefined)).time;
  return time === undefined ? undefined : new Date(time * 1000).toISOString().slice(0, 19);
}

test.each([
  ['21/03/04(Thu)05:06', '2021-03-04T05:06:00'],
  ['21/03/04(木)05:06', '2021-03-04T05:06:00'],
  ['21/03/04(Sun)05:06', '2004-03-21T05:06:00'],
  ['28/03/21 | 05:06:07', '2021-03-28T05:06:07'],
  ['12/25/21 5:06 PM', '2021-12-25T17:06:00'],
  ['04.03.21 05:06', '2021-03-04T05:06:00'],
  ['Чт 04.03.2021 05:06:07', '2021-03-04T05:06:07'],
  ['2021-03-04 05:06', '2021-03-04T05:06:00'],
  ['Thu Mar  4 05:06:07 2021', '2021-03-04T05:06:07'],
  ['Thu, 04 Mar 2021 05:06:07 GMT', '2021-03-04T05:06:07'],
  ['Thu, 04-Mar-2021 05:06:07 GMT', '2021-03-04T05:06:07'],
  ['Вт 04 мая 2021 05:06:07', '2021-05-04T05:06:07'],
  ['04 Май 21 05:06', '2021-05-04T05:06:00'],
  ['Mar, 05 Gen 2021 05:06', '2021-01-05T05:06:00'],
  ['２０２１年０３月０４日(木) ０５時０６分０７秒', '2021-03-04T05:06:07'],
  ['03/04 05:06', '2024-03-04T05:06:00'],
  ['12/31 05:06', '2023-12-31T05:06:00'],
  ['1993-09-10047 05:06', '2021-03-04T05:06:00'],
  ['## Mod ## 21/03/04(Thu)05:06 [Last 50 posts]', '2021-03-04T05:06:00'],
  ['March 2021', undefined],
  ['yesterday at 05:06', undefined],
  ['2021-02-30 05:06', undefined],
])('%s is %s', (header, time) => expect(read(header)).toBe(time));

test.each([
  ['a zone east of UTC', '21/03/04(Thu)05:06', '2021-03-03T23:36:59', '2021-03-03T23:36:00'],
  ['a zone west of UTC', '21/03/04(Thu)05:06', '2021-03-04T13:05:58', '2021-03-04T13:06:00'],
  ['the order of day and year', '04/03/21 05:06', '2021-03-04T02:06:10', '2021-03-04T02:06:00'],
  ['the year', '03/04 05:06', '2022-03-04T04:06:10', '2022-03-04T04:06:00'],
  ['nothing if it is minutes off', '21/03/04(Thu)05:06', '2021-03-04T02:13:00', '2021-03-04T05:06:00'],
  ['nothing if it is days off', '21/03/04(Thu)05:06', '2021-03-01T05:06:00', '2021-03-04T05:06:00'],
])('the time in a file’s name tells %s', (_, header, uploadedAt, time) => expect(read(header, uploadedAt)).toBe(time));
