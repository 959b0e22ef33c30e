/** Whether one kind of reader can get to a board. Only `yes` is proved for all such readers. */
export interface Access {
  state: 'yes' | 'partly' | 'unproved' | 'no' | 'checking' | 'local';
  /** The evidence, or what is lacking. */
  reason: string;
}

/** What one tracker answered when it was asked who has a board. */
export interface TrackerListing {
  url: string;
  /** `missing` is a tracker that answers, but does not list this node at an address of its own. */
  state: 'checking' | 'listed' | 'missing' | 'failed';
  problem?: string;
}

export interface NextStep {
  text: string;
  /** A command that the text leads up to. */
  command?: string;
  /** The same step in the window: a setting on the Network page, or AutoTLS. */
  action?: 'network' | 'certificate';
  /** The same step at the command line. */
  setting?: string;
}

/** The verdict on a board that this node hosts or seeds. */
export interface Reachability {
  desktop: Access;
  browser: Access;
  /** Absent when there is nothing left to do. */
  nextStep?: NextStep;
  /** Faults that close one way in, such as an expired certificate. */
  warnings: string[];
  trackers: TrackerListing[];
  /** The peer ids of the connected seeders. */
  seeders: string[];
}

/** The name of each kind of reader, and of each state, in the window and in `fiveleaf status`. */
export const READERS = { desktop: 'Desktop readers', browser: 'Browser readers' } as const;
export const ACCESS_LABELS: Record<Access['state'], string> = {
  yes: 'can reach it',
  partly: 'can partly reach it',
  unproved: 'not proved',
  no: 'cannot reach it',
  checking: 'checking',
  local: 'only your own peers',
};
