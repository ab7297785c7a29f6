import { fromCallback } from 'xstate';
import * as elect from 'xstate-elect';

export const transport = Object.assign(
  fromCallback<elect.TransportCommand | elect.ListCommand, elect.TransportInput>(() => {}),
  { followsList: true },
);
export const peersIn = (command: elect.ListCommand) => (command.type === 'peers' ? command.peers : []);
export const missingIn = (event: elect.TransportEvent) => (event.type === 'found' ? event.missing : []);

export const options = { join: ['app'], address: 'a', voters: 5, transport } satisfies elect.JoinProcessorOptions;
export const processor = elect.startProcessor(options);
export const changed = elect.changeReplicas(processor, { add: { d: 'ws://d:3000' }, remove: ['a'] });
export const listIn = (event: elect.ProcessorEvent) => (event.type === 'replicas.changed' ? event : undefined);
export const anyBut = (event: elect.ProcessorEvent) => (event.type === 'ready' ? undefined : event);

// @ts-expect-error It is a list.
elect.startProcessor({ join: 'app', transport });
// @ts-expect-error Replicas are removed by id.
elect.changeReplicas(processor, { remove: { a: 'ws://a:3000' } });
