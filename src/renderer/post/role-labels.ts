import type { StaffRole } from '#shared/model/post';

export const ROLE_LABELS: Record<StaffRole, string> = { owner: 'Owner', admin: 'Admin', moderator: 'Mod' };
