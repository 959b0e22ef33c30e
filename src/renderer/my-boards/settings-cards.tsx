import type { ReactNode } from 'react';
import { FEATURES, GALLERY_SIZES } from '#shared/model/board-settings';
import { NOT_A_COUNT, NumberField } from '../controls/number-field';
import {
  isBadLimit,
  LIMIT_NAMES,
  type Feature,
  type GallerySize,
  type Limit,
  type SettingsFields,
} from './settings-edits';

interface CardProps {
  fields: SettingsFields;
  edit: (change: Partial<SettingsFields>) => void;
}

const FEATURE_LABELS: Record<Feature, string> = {
  requirePostLink: 'Threads need a file or link',
  requirePostLinkIsMedia: 'A thread’s link must be media',
  requireReplyLink: 'Replies need a file or link',
  requireReplyLinkIsMedia: 'A reply’s link must be media',
  noImages: 'No pictures',
  noVideos: 'No videos',
  noAudio: 'No audio',
  noSpoilers: 'No spoilers',
  noReplyLinks: 'No file or link in replies',
  noCrossposts: 'No crossposts',
  safeForWork: 'Marked safe for work',
};

const GALLERY_LABELS: Record<GallerySize, string> = {
  maxPostGalleryItems: 'Gallery in a thread',
  maxReplyGalleryItems: 'Gallery in a reply',
};

const PSEUDONYMITY: Record<SettingsFields['pseudonymity'], string> = {
  'per-reply': 'A new alias for every post',
  'per-post': 'One alias in each thread',
  'per-author': 'One alias on the whole board',
  none: 'None: addresses are public',
};

const CHALLENGES: Record<SettingsFields['challenge'], string> = {
  none: 'None',
  math: 'A sum',
  captcha: 'A captcha',
  question: 'A question of yours',
  'spam-blocker': 'The spam blocker',
  custom: 'As set outside Fiveleaf',
};

const LIMIT_WORDING: Record<Limit, [label: string, unit: string]> = {
  imagesPerThread: ['Image limit', 'in a thread'],
  maxLength: ['Maximum length', 'characters'],
  threadCooldownSeconds: ['Thread cooldown', 'seconds'],
  replyCooldownSeconds: ['Reply cooldown', 'seconds'],
};

export function AboutCard({ fields, edit }: CardProps): ReactNode {
  return (
    <section className="card">
      <h2>About</h2>
      <label className="field">
        <span>Title</span>
        <input value={fields.title} autoComplete="off" onChange={({ target }) => edit({ title: target.value })} />
      </label>
      <label className="field">
        <span>Description</span>
        <textarea rows={2} value={fields.description} onChange={({ target }) => edit({ description: target.value })} />
      </label>
      <label className="field">
        <span>Rules, one on each line</span>
        <textarea rows={4} value={fields.rules} onChange={({ target }) => edit({ rules: target.value })} />
      </label>
    </section>
  );
}

export function PostingCard({ fields, edit, hasCustom }: CardProps & { hasCustom: boolean }): ReactNode {
  const check = (name: Feature | 'holdForApproval' | 'allowEdits', label: string): ReactNode => (
    <label key={name} className="choice">
      <input type="checkbox" checked={fields[name]} onChange={({ target }) => edit({ [name]: target.checked })} />
      {label}
    </label>
  );
  const select = (name: 'pseudonymity' | 'challenge', label: string, options: [string, string][]): ReactNode => (
    <label className="field">
      <span>{label}</span>
      <select value={fields[name]} onChange={({ target }) => edit({ [name]: target.value })}>
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
  const text = (name: 'question' | 'answer' | 'spamBlockerUrl', label: string): ReactNode => (
    <label className="field">
      <span>{label}</span>
      <input value={fields[name]} autoComplete="off" onChange={({ target }) => edit({ [name]: target.value })} />
    </label>
  );
  const challenges = Object.entries(CHALLENGES).filter(([kind]) => kind !== 'custom' || hasCustom);
  return (
    <section className="card">
      <h2>Posting</h2>
      <div className="field-grid">
        {select('challenge', 'Challenge before posting', challenges)}
        {select('pseudonymity', 'Pseudonymity', Object.entries(PSEUDONYMITY))}
      </div>
      {fields.challenge === 'question' && (
        <div className="field-grid">
          {text('question', 'Question')}
          {text('answer', 'Its exact answer')}
        </div>
      )}
      {fields.challenge === 'spam-blocker' && (
        <>
          {text('spamBlockerUrl', 'The spam blocker’s server')}
          <p className="hint">
            This server sees each post and its poster’s key and IP address. The public one may serve only boards with a
            domain name, which a board made in Fiveleaf lacks, so try a post from an identity that is not on the staff.
          </p>
        </>
      )}
      {check('holdForApproval', 'Hold posts until a moderator approves them')}
      {check('allowEdits', 'Let authors edit the text of their posts')}
      {fields.holdForApproval && fields.allowEdits && (
        <p className="hint">An edit cannot wait for approval, so only staff can edit while posts are held.</p>
      )}
      <fieldset className="field">
        <legend>Features</legend>
        <div className="field-grid features">{FEATURES.map((name) => check(name, FEATURE_LABELS[name]))}</div>
      </fieldset>
      <div className="field-grid limits">
        {GALLERY_SIZES.map((name) => (
          <NumberField
            key={name}
            label={GALLERY_LABELS[name]}
            value={fields[name]}
            placeholder="None"
            error={isBadLimit(fields[name]) ? NOT_A_COUNT : undefined}
            onChange={(text) => edit({ [name]: text })}
          >
            <span className="hint">files at most</span>
          </NumberField>
        ))}
      </div>
    </section>
  );
}

export function LimitsCard({ fields, edit }: CardProps): ReactNode {
  return (
    <section className="card">
      <h2>Posting limits</h2>
      <p>Each is off while it is empty. A poster is told which one stopped them, and staff are exempt.</p>
      <div className="field-grid limits">
        {LIMIT_NAMES.map((name) => (
          <NumberField
            key={name}
            label={LIMIT_WORDING[name][0]}
            value={fields[name]}
            placeholder="Off"
            error={isBadLimit(fields[name]) ? NOT_A_COUNT : undefined}
            onChange={(text) => edit({ [name]: text })}
          >
            <span className="hint">{LIMIT_WORDING[name][1]}</span>
          </NumberField>
        ))}
      </div>
    </section>
  );
}

export function SortsCard({ fields, edit }: CardProps): ReactNode {
  return (
    <section className="card">
      <h2>Sorts</h2>
      <p>The board publishes its threads in bump order and their replies by date, which is all that 5chan needs.</p>
      <label className="choice">
        <input
          type="checkbox"
          checked={fields.allSorts}
          onChange={({ target }) => edit({ allSorts: target.checked })}
        />
        Also publish hot, new, top and best, for forum clients
      </label>
      <p className="hint">
        On a full board, each reply then costs this computer several times the work and disk space.
      </p>
    </section>
  );
}
