/** The query parameter that carries the token in the login URL and in the WebSocket's URL. */
export const TOKEN_PARAMETER = 'token';

/** The WebSocket that carries calls and events. */
export const SOCKET_PATH = '/api/socket';

/**
 * `GET` with a random `?nonce=` gives the HMAC-SHA-256 of `proofMessage` under the token, in hex. A page that has lost
 * its core asks for this before it sends the token again, since another program may have taken the port.
 */
export const PROOF_PATH = '/proof';

export function proofMessage(nonce: string): string {
  return `proof:${nonce}`;
}

/**
 * `POST` a file's bytes here, with `?name=` and the token as a bearer. The answer is an `Upload` as JSON, or a
 * `Problem` with a status of 400 or more.
 */
export const UPLOAD_PATH = '/api/uploads';

/** Where the core serves a stored attachment or upload. Only images have a thumbnail. */
export function mediaPath(id: string, size: 'thumbnail' | 'file'): string {
  return `/media/${encodeURIComponent(id)}/${size}`;
}

/** With the token as a bearer: `GET` with `?board=` gives a hosted board's backup, and `POST` of one restores it. */
export const BACKUP_PATH = '/api/backup';

/**
 * With the token as a bearer: `POST` a zip or JSON here, with `name` and `board` in the query. The answer is an
 * `ImportReport`.
 */
export const IMPORT_PATH = '/api/import';

/** With the token as a bearer: `POST` an account backup here. The answer is an `ImportedIdentity`. */
export const IDENTITY_PATH = '/api/identity';

/**
 * With the token as a bearer: `POST` a `restorePreamble` and then the user's backup. The answer is a `RestoreReport`.
 */
export const RESTORE_PATH = '/api/restore';

/** The passphrase, which is one line, goes in the body, because URLs and headers end up in logs. */
export function restorePreamble(passphrase: string): string {
  return `${passphrase}\n`;
}

/**
 * The path of one-time downloads, followed by a ticket from a call such as `archive.offerExport`. It is outside `/api`,
 * so that a plain link can open it.
 */
export const EXPORT_PATH = '/exports/';
