import type { ReactNode } from 'react';

/** Strokes on a 16 by 16 grid. */
const PATHS = {
  archive: 'M2 3h12v3H2zM3 6v7h10V6M6.5 8.5h3',
  attach: 'M13 7.5l-5 5a3.2 3.2 0 0 1-4.5-4.5L9 2.6a2.1 2.1 0 0 1 3 3L6.6 11a1 1 0 0 1-1.5-1.5L10 4.7',
  audio:
    'M6 12V3.5l7-1.5v8.5M6 12a1.8 1.8 0 1 1-3.6 0A1.8 1.8 0 0 1 6 12zM13 10.5a1.8 1.8 0 1 1-3.6 0 1.8 1.8 0 0 1 3.6 0z',
  back: 'M13 8H3M7.5 3.5L3 8l4.5 4.5',
  check: 'M3 8.5l3.2 3.2L13 4.5',
  clock: 'M14 8A6 6 0 1 1 2 8a6 6 0 0 1 12 0zM8 4.5V8l2.3 1.5',
  close: 'M4 4l8 8M12 4l-8 8',
  code: 'M5.5 4.5L2 8l3.5 3.5M10.5 4.5L14 8l-3.5 3.5',
  collapse: 'M3.5 6L8 10.5 12.5 6',
  copy: 'M6 6h7.5v7.5H6zM10 3.5v-1H2.5V10h1',
  dock: 'M2 3h12v10H2zM2 9.5h12',
  down: 'M8 3v10M3.5 8.5L8 13l4.5-4.5',
  expand: 'M9.5 2.5h4v4M13.5 2.5L9.3 6.7M6.5 13.5h-4v-4M2.5 13.5l4.2-4.2',
  eye: 'M1.5 8S4 3.5 8 3.5 14.5 8 14.5 8 12 12.5 8 12.5 1.5 8 1.5 8zM9.8 8a1.8 1.8 0 1 1-3.6 0 1.8 1.8 0 0 1 3.6 0z',
  filter: 'M2 3h12L9.5 8.5V13l-3-1.3V8.5z',
  flag: 'M3.5 14V2.5h9l-2 3 2 3h-9',
  float: 'M5 12H2V3h11v3M7.5 8.5h7v5h-7z',
  forward: 'M3 8h10M8.5 3.5L13 8l-4.5 4.5',
  grip: 'M3 6.5h10M3 9.5h10',
  help: 'M14 8A6 6 0 1 1 2 8a6 6 0 0 1 12 0zM6.3 6.4a1.7 1.7 0 1 1 2.6 1.5c-.6.3-.9.6-.9 1.2M8 11.2v.01',
  hidden:
    'M1.5 8S4 3.5 8 3.5 14.5 8 14.5 8 12 12.5 8 12.5 1.5 8 1.5 8zM9.8 8a1.8 1.8 0 1 1-3.6 0 1.8 1.8 0 0 1 3.6 0zM3 13.5l10-11',
  host: 'M2.5 2.5h11V7h-11zM2.5 9h11v4.5h-11zM5 4.75v.01M5 11.25v.01',
  keys: 'M1.5 4h13v8h-13zM4.2 6.6v.01M6.7 6.6v.01M9.3 6.6v.01M11.8 6.6v.01M5 9.5h6',
  link: 'M9 2.5h4.5V7M13.5 2.5L7.5 8.5M11.5 9.5v4h-9v-9h4',
  lock: 'M3.5 7.5h9v6h-9zM5.5 7.5V5a2.5 2.5 0 0 1 5 0v2.5',
  manage: 'M2.6 12.5a6.2 6.2 0 1 1 10.8 0zM8 9.5l2.6-3.2',
  minus: 'M3 8h10',
  more: 'M3.5 4L7.5 8l-4 4M8.5 4l4 4-4 4',
  network: 'M14 8A6 6 0 1 1 2 8a6 6 0 0 1 12 0zM2 8h12M8 2c-3.2 3.3-3.2 8.7 0 12 3.2-3.3 3.2-8.7 0-12z',
  newBoard: 'M2.5 2.5h11v11h-11zM8 5.5v5M5.5 8h5',
  offline: 'M1.5 6.2a9.5 9.5 0 0 1 13 0M4 9a5.8 5.8 0 0 1 8 0M8 12.5v.01M3 13.5l10-11',
  options: 'M6.5 4h7M6.5 8h7M6.5 12h7M2.5 4h1M2.5 8h1M2.5 12h1',
  palette: 'M2 3h12v10H2zM4.8 6.2L6.8 8l-2 1.8M8.5 10h2.7',
  picture: 'M2 3h12v10H2zM2 11l3.5-3.5L9 11l2-2 3 3M10.8 6v.01',
  pin: 'M5.5 2h5M6.5 2v4L4 9.5h8L9.5 6V2M8 9.5V14',
  play: 'M5 3l8 5-8 5z',
  plus: 'M8 3v10M3 8h10',
  reload: 'M13 8a5 5 0 1 1-1.6-3.7L13 5.8M13 2.5v3.3H9.7',
  replyList: 'M2.5 3.5h11M2.5 8h11M2.5 12.5h11',
  replyTree: 'M2.5 3.5h11M4 6v2h2M8.5 8h5M4 8v4.5h2M8.5 12.5h5',
  root: 'M1.5 9l1.7-1L5.5 13 8 3h6.5M10 7.5l3.5 4M13.5 7.5l-3.5 4',
  save: 'M4 2h8v12l-4-3-4 3z',
  search: 'M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0zM10.3 10.3l3.5 3.5',
  seed: 'M8 14V8.5M8 10.5C4.5 10.5 2.5 8.5 2.5 5 6 5 8 7 8 10.5zM8 8.5C8 4.5 10 2.5 13.5 2.5c0 4-2 6-5.5 6z',
  settings:
    'M2 4.5h6M11 4.5h3M2 11.5h3M8 11.5h6M11 4.5a1.5 1.5 0 1 1-3 0 1.5 1.5 0 0 1 3 0zM8 11.5a1.5 1.5 0 1 1-3 0 1.5 1.5 0 0 1 3 0z',
  share: 'M8 10V2M5 4.8L8 2l3 2.8M3 8.5v5h10v-5',
  shield: 'M8 2l5 1.8V8c0 2.9-2 4.9-5 6-3-1.1-5-3.1-5-6V3.8z',
  sidebar: 'M2 3h12v10H2zM6 3v10',
  star: 'M8 2l1.8 3.9 4.2.5-3.1 2.9.8 4.2L8 11.4l-3.7 2.1.8-4.2L2 6.4l4.2-.5z',
  sum: 'M12 4.5V3H4l4.5 5L4 13h8v-1.5',
  threads: 'M2 3h12v8H7l-3 2.7V11H2zM5 6h6M5 8.3h3.5',
  tiles: 'M2.5 2.5h4.3v4.3H2.5zM9.2 2.5h4.3v4.3H9.2zM2.5 9.2h4.3v4.3H2.5zM9.2 9.2h4.3v4.3H9.2z',
  trash: 'M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9',
  unread: 'M9 4H2v9h11V8.5M2 4.5L7.5 9 9.5 7.4M14.5 4a1.7 1.7 0 1 1-3.4 0 1.7 1.7 0 0 1 3.4 0',
  up: 'M8 13V3M3.5 7.5L8 3l4.5 4.5',
  warning: 'M8 2.2l6.3 11.3H1.7zM8 6.5v3M8 11.5v.01',
  work: 'M2 5h12v8H2zM5.5 5V3h5v2M2 8.7h12',
  write: 'M2.5 13.5l.7-3L11 2.7 13.3 5l-7.8 7.8zM9.5 4.2l2.3 2.3',
} as const;

export type IconName = keyof typeof PATHS;

/** Screen readers skip an icon that has no `label`. */
export function Icon({ name, label }: { name: IconName; label?: string }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 16 16" role={label && 'img'} aria-hidden={!label}>
      {label && <title>{label}</title>}
      <path d={PATHS[name]} />
    </svg>
  );
}

export function Spinner(): ReactNode {
  return <span className="spinner" aria-hidden />;
}

interface IconButtonProps {
  icon: IconName;
  label: string;
  disabled?: boolean;
  /** Present on a toggle button. */
  pressed?: boolean;
  /** The button's keyboard shortcut. */
  shortcut?: string;
  onClick: () => void;
}

export function IconButton({ icon, label, disabled, pressed, shortcut, onClick }: IconButtonProps): ReactNode {
  return (
    <button
      type="button"
      className="icon-button"
      aria-label={label}
      title={shortcut ? `${label} (${shortcut})` : label}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}
