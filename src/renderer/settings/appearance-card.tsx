import { useId, useState, type ReactNode } from 'react';
import { tokenizePost } from '#shared/markup/dialects';
import { FONT_SIZES, THEMES, type Preferences, type Theme } from '#shared/model/preferences';
import { call } from '../connection/core';
import { ErrorText } from '../controls/notice';
import { showToast } from '../controls/toasts';
import { useAction } from '../controls/use-action';
import { Markup } from '../markup/markup';
import { changeSettings } from '../node/change-settings';
import { SYSTEM_THEMES } from '../theme/appearance';
import './appearance-card.css';

const THEME_NAMES: Record<Preferences['theme'], string> = {
  system: 'System',
  yotsuba: 'Yotsuba',
  'yotsuba-b': 'Yotsuba B',
  futaba: 'Futaba',
  burichan: 'Burichan',
  tomorrow: 'Tomorrow',
  photon: 'Photon',
};

const SIZES = Array.from(
  { length: FONT_SIZES.largest - FONT_SIZES.smallest + 1 },
  (_, index) => FONT_SIZES.smallest + index,
);

const SAMPLE = tokenizePost({
  text: '>>41\n>four leaves is as lucky as it gets\nCount again.\n[code=js]const leaves = count("clover") + 1; // five[/code]',
});

const change = (changes: Partial<Preferences>): void => changeSettings('settings.setPreferences', changes);

export function AppearanceCard({ settings }: { settings: Preferences }): ReactNode {
  const sizeId = useId();
  return (
    <section className="card">
      <h2>Appearance</h2>
      <fieldset className="field">
        <legend>Theme</legend>
        <div className="swatches">
          {(['system', ...THEMES] as const).map((theme) => (
            <label key={theme} className="swatch">
              <input type="radio" name="theme" checked={theme === settings.theme} onChange={() => change({ theme })} />
              <span className="swatch-pages" aria-hidden>
                {(theme === 'system' ? Object.values(SYSTEM_THEMES) : [theme]).map((each) => (
                  <SmallPage key={each} theme={each} />
                ))}
              </span>
              {THEME_NAMES[theme]}
            </label>
          ))}
        </div>
        <p className="hint">System is Yotsuba B or Tomorrow, as your computer is set to light or dark.</p>
      </fieldset>
      <div className="field">
        <label htmlFor={sizeId}>Font size of posts</label>
        <select
          id={sizeId}
          className="font-size"
          value={settings.fontSize}
          onChange={({ target }) => change({ fontSize: Number(target.value) })}
        >
          {SIZES.map((size) => (
            <option key={size} value={size}>
              {size === FONT_SIZES.usual ? `${size} (usual)` : size}
            </option>
          ))}
        </select>
      </div>
      <SamplePost />
      <CustomCss saved={settings.customCss} />
    </section>
  );
}

function SmallPage({ theme }: { theme: Theme }): ReactNode {
  return (
    <span className="swatch-page" data-theme={theme}>
      <span className="swatch-post">
        <b>Anon</b> No.5
        <span className="greentext">&gt;be me</span>
      </span>
    </span>
  );
}

/** Imitates a post's look. The real component needs a thread, and has a menu. */
function SamplePost(): ReactNode {
  return (
    <figure className="posts sample-post" aria-label="Sample post">
      <div className="post post-reply">
        <div className="post-header">
          <span className="post-subject">Found one</span> <span className="post-name">Anonymous</span> No.42
        </div>
        <div className="post-text">
          <Markup tokens={SAMPLE} />
        </div>
      </div>
    </figure>
  );
}

function CustomCss({ saved }: { saved: string }): ReactNode {
  const id = useId();
  const [edited, setEdited] = useState<string>();
  const { error, run } = useAction();
  const customCss = edited ?? saved;

  async function save(): Promise<void> {
    await call('settings.setPreferences', { customCss });
    setEdited((latest) => (latest === customCss ? undefined : latest));
    showToast('Custom CSS saved.');
  }

  return (
    <div className="field custom-css">
      <label htmlFor={id}>Custom CSS</label>
      <textarea
        id={id}
        className="code"
        value={customCss}
        placeholder=":root { --reply: #e3f0e0; }"
        spellCheck={false}
        aria-describedby={`${id}-hint`}
        onChange={({ target }) => setEdited(target.value)}
      />
      <ErrorText>{error}</ErrorText>
      <div className="field-row">
        <p id={`${id}-hint`} className="hint">
          It applies everywhere but on this page, so that you can always undo it here. It cannot load fonts, pictures or
          styles from the web.
        </p>
        <button type="button" className={customCss === saved ? 'button' : 'button primary'} onClick={() => run(save)}>
          Apply CSS
        </button>
      </div>
    </div>
  );
}
