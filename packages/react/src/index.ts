export { type Leadership, type UseLeadershipOptions, useLeadership } from './use-leadership';
