import * as communicate from '@xstate-elect/communicate';
import * as election from '@xstate-elect/election';
import * as leadership from '@xstate-elect/leadership';
import * as pill from '@xstate-elect/poison-pill';
import type { Published } from '@xstate-elect/processor';
import * as renaming from '@xstate-elect/renaming';
import * as replica from '@xstate-elect/replica';

export type { ElectionInput } from '@xstate-elect/election';
export { processorMachine } from '@xstate-elect/leadership';
export type { GetNameInput } from '@xstate-elect/renaming';

/** Only the type changes. */
const publish = <Machine>(machine: Machine) => machine as Published<Machine, leadership.Leader>;

export const communicateMachine = publish(communicate.communicateMachine);
export const replicaMachine = publish(replica.replicaMachine);
export const poisonPillMachine = publish(pill.poisonPillMachine);
export const heterogeneousPoisonPillMachine = publish(pill.heterogeneousPoisonPillMachine);
export const doorwayMachine = publish(election.doorwayMachine);
export const gateMachine = publish(election.gateMachine);
export const preRoundMachine = publish(election.preRoundMachine);
export const leaderElectMachine = publish(election.leaderElectMachine);
export const electionMachine = publish(election.electionMachine);
export const getNameMachine = publish(renaming.getNameMachine);
export const followMachine = publish(leadership.followMachine);
export const searchMachine = publish(leadership.searchMachine);
export const tenureMachine = publish(leadership.tenureMachine);
export const leadershipMachine = leadership.leadershipMachine as unknown as leadership.LeadershipChart;
