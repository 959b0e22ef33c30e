const REGIONS = new Intl.DisplayNames('en', { type: 'region' });

/** A flair's text, such as `flag:country:us`, `flag:pony:AJ` or `flash:game`, as a person reads it. */
export function describeFlair(text: string): { label: string; country?: string } {
  if (text === 'flag:country:auto') return { label: 'My country' };
  const country = /^flag:country:([a-z]{2})$/i.exec(text)?.[1]?.toUpperCase();
  if (country) return { label: REGIONS.of(country) ?? country, country };
  return {
    label: Array.from(text.replace(/^(?:flag:\w+|flash):/, ''))
      .slice(0, 40)
      .join(''),
  };
}
