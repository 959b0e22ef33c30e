import { z } from 'zod';

const PORT_RANGE = 'A port is a whole number from 0 to 65535.';
/** No host name but `localhost` is allowed, because listening on one would need a DNS lookup. */
const address = z.union([z.ipv4(), z.ipv6(), z.literal('localhost')]);

/** The read-only server for saved threads, in the shape of 4chan's API. */
export const apiSettingsSchema = z.object({
  apiEnabled: z.boolean(),
  /** 0 is any free port. */
  apiPort: z.int(PORT_RANGE).min(0, PORT_RANGE).max(65_535, PORT_RANGE),
  apiHost: z
    .string()
    .trim()
    .toLowerCase()
    .refine((host) => address.safeParse(host).success, 'The API’s host is an IP address, such as 127.0.0.1.'),
});

export type ApiSettings = z.infer<typeof apiSettingsSchema>;

export const API_DEFAULTS: ApiSettings = { apiEnabled: false, apiPort: 8405, apiHost: '127.0.0.1' };

/** The API is also `off` in a core that was started only to run a command. */
export type ApiStatus =
  { state: 'off' } | { state: 'listening'; url: string; isPublic: boolean } | { state: 'failed'; problem: string };

export const PUBLIC_API_WARNING =
  'The API is not on loopback: anyone who can reach this computer can read all your saved threads.';
