import { hasOrigin } from './url-policy';

const GRANTED = new Set([
  // Copying a link or an address. Pasting needs no permission.
  'clipboard-sanitized-write',
  // The video player's button.
  'fullscreen',
]);

export function isGranted(permission: string, requester: string, origin: string | undefined): boolean {
  return GRANTED.has(permission) && hasOrigin(requester, origin);
}
