import { LEASE, MOMENT, machineSchedule, relayed, SINGLETON } from '../machine-schedule';
import { HELD, LOST } from '../schedule';

export const lostAnswer = machineSchedule(SINGLETON, (s) => {
  s.route(relayed('answer', 'p3'), LOST);
  s.request('p3');
  s.wait(LEASE / 2);
});

export const lostAnswerAndHost = machineSchedule(SINGLETON, (s) => {
  s.route(relayed('answer', 'p3'), LOST);
  s.request('p3');
  s.replace('p0', 'p1');
});

export const lostRefusal = machineSchedule(SINGLETON, (s) => {
  s.request('p4');
  s.route(relayed('answer', 'p3'), LOST);
  s.request('p3', { isFragile: true });
});

/** The event is sent again, to a host whose machine would now take it, while its refusal is on the way. */
export const lateRefusal = machineSchedule(SINGLETON, (s) => {
  s.request('p4');
  s.route(relayed('answer', 'p3'), HELD);
  s.request('p3', { isFragile: true });
  const refusals = s.take(relayed('answer', 'p3'));
  const resend = s.route(relayed('parcel', 'p3'), HELD);
  s.replace('p0', 'p1');
  s.request('p4');
  resend();
  s.wait(MOMENT);
  refusals.forEach(s.hand);
  s.wait(MOMENT);
});

export const oneIdAtTwoHosts = machineSchedule(SINGLETON, (s) => {
  s.request('p3', { id: 'same' });
  s.replace('p0', 'p1');
  s.request('p4', { id: 'same' });
});

export const copyOfAnOldParcel = machineSchedule(SINGLETON, (s, world) => {
  s.request('p3');
  const parcels = s.sent(relayed('parcel', 'p3'));
  world.skip(90_000);
  s.wait(2 * LEASE);
  s.request('p4');
  parcels.forEach(s.hand);
  s.wait(MOMENT);
});

export const senderWhoseClockIsAhead = machineSchedule(SINGLETON, (s, world) => {
  world.jump('p3', 3_600_000);
  s.request('p3');
  s.demand('serves-the-others', s.request('p4').outcome === 'stored');
});

export const burstOfEvents = machineSchedule(SINGLETON, (s) => {
  for (let count = 0; count < 3; count++) s.post('p3');
});

export const lostParcel = machineSchedule(SINGLETON, (s) => {
  s.route(relayed('parcel', 'p3'), LOST);
  s.request('p3');
});

export const answerBehindAnUpdate = machineSchedule(SINGLETON, (s) => {
  s.watch('p3');
  const answer = s.route(relayed('answer', 'p3'), HELD);
  s.request('p3');
  s.request('p4');
  answer();
  s.wait(MOMENT);
});

/** The first event has the later deadline, and arrives when the receipt of the second would be old. */
export const eventBehindOneWithAnEarlierDeadline = machineSchedule(SINGLETON, (s, world) => {
  const release = s.route(relayed('parcel', 'p3'), HELD);
  world.jump('p3', 3_600_000);
  s.request('p3', { timeout: MOMENT / 2 });
  const parcels = s.take(relayed('parcel', 'p3'));
  release();
  world.jump('p3', -3_600_000);
  s.request('p3');
  world.skip(90_000);
  s.wait(2 * LEASE);
  s.request('p4');
  parcels.forEach(s.hand);
  s.wait(MOMENT);
});
