import { FEATURES, GALLERY_SIZES, type BoardSettings, type PostingLimits } from '#shared/model/board-settings';
import { parseTypedCount } from '../controls/number-field';

export type Feature = (typeof FEATURES)[number];
export type GallerySize = (typeof GALLERY_SIZES)[number];
export type Limit = keyof PostingLimits;

/** The settings as the form holds them: one level deep, with the rules and the numbers as typed. */
export type SettingsFields = Pick<
  BoardSettings,
  'title' | 'description' | 'pseudonymity' | 'challenge' | 'question' | 'answer' | 'holdForApproval' | 'allSorts'
> &
  Record<Feature | 'allowEdits', boolean> &
  Record<Limit | GallerySize | 'rules' | 'spamBlockerUrl', string>;

export const LIMIT_NAMES: Limit[] = ['imagesPerThread', 'maxLength', 'threadCooldownSeconds', 'replyCooldownSeconds'];

export const COUNT_NAMES = [...LIMIT_NAMES, ...GALLERY_SIZES];

export function isBadLimit(text: string): boolean {
  return text.trim() !== '' && parseTypedCount(text) === undefined;
}

export function settingsFieldsOf(settings: BoardSettings): SettingsFields {
  const { features, limits, galleries, rules, spamBlockerUrl = '', allowEdits = true } = settings;
  const counts = { ...limits, ...galleries };
  const typed = Object.fromEntries(COUNT_NAMES.map((name) => [name, String(counts[name] ?? '')]));
  return {
    ...settings,
    ...features,
    ...(typed as Record<Limit | GallerySize, string>),
    rules: rules.join('\n'),
    spamBlockerUrl,
    allowEdits,
  };
}

export function withEdits(settings: BoardSettings, edits: Partial<SettingsFields>): BoardSettings {
  const fields = { ...settingsFieldsOf(settings), ...edits };
  const { title, description, pseudonymity, challenge, question, answer, holdForApproval, allSorts } = fields;
  const rules = edits.rules?.split('\n').filter((line) => line.trim()) ?? settings.rules;
  const [features, limits] = [{ ...settings.features }, { ...settings.limits }];
  for (const name of FEATURES) features[name] = fields[name];
  for (const name of LIMIT_NAMES) limits[name] = parseTypedCount(fields[name]);
  return {
    ...settings,
    title,
    description,
    pseudonymity,
    challenge,
    question,
    answer,
    // A mistyped address must not stop the saving once its field is hidden.
    spamBlockerUrl: challenge === 'spam-blocker' ? fields.spamBlockerUrl : settings.spamBlockerUrl,
    holdForApproval,
    allowEdits: fields.allowEdits,
    allSorts,
    rules,
    features,
    limits,
    galleries: Object.fromEntries(GALLERY_SIZES.map((name) => [name, parseTypedCount(fields[name])])),
  };
}
