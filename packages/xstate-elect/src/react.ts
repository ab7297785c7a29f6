export { type Leadership, type UseLeadershipOptions, useLeadership } from '@xstate-elect/react';
