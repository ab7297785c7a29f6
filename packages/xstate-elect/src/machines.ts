export { communicateMachine } from '@xstate-elect/communicate';
export {
  doorwayMachine,
  type ElectionInput,
  electionMachine,
  gateMachine,
  leaderElectMachine,
  preRoundMachine,
} from '@xstate-elect/election';
export {
  followMachine,
  leadershipMachine,
  processorMachine,
  searchMachine,
  tenureMachine,
} from '@xstate-elect/leadership';
export { heterogeneousPoisonPillMachine, poisonPillMachine } from '@xstate-elect/poison-pill';
export { type GetNameInput, getNameMachine } from '@xstate-elect/renaming';
export { replicaMachine } from '@xstate-elect/replica';
