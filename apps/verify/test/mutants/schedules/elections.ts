import { schedule } from '../schedule';

// Under the paper's protocol a participant calls: look, close, then for each round advance, compare, commit, count,
// announce and collect. At the gate it calls claim, narrow and recheck, and then advances and compares in one call.

const paper = (participants) => ({ protocol: 'paper', participants });

function bothPassTheDoor(s) {
  s.direct('p0', 'p1');
  s.calls('p0 p1', 'r0 r1', 2);
}

/** p0 is first at r0 and p1 at r1, and p0 has seen both. */
function splitClaim(s) {
  s.direct('p0', 'p1');
  s.call('p1', 'r1');
  s.call('p0', 'r0 r1');
}

/** Each one's request is first at one replica and second at the next, so that each misses one of the others. */
function inACircle(s) {
  for (const turn of [0, 1]) for (const who of [0, 1, 2]) s.call(`p${who}`, `r${(who + turn) % 3}`);
}

export const oneAfterTheOther = schedule(paper(2), (s) => {
  bothPassTheDoor(s);
  s.coins('p1', 'high', 'high');
  s.finish('p0', 'r0 r1');
  s.finish('p1', 'r2 r1');
});

export const echoedReplies = schedule(paper(2), (s) => {
  s.direct('p0');
  for (let call = 0; call < 10; call++) {
    s.call('p0', 'r0 r1');
    s.sent({ to: 'p0', kind: 'reply' }).slice(-2).forEach(s.hand);
  }
  s.direct('p1');
  s.coins('p1', 'high', 'high');
  s.finish('p1', 'r0 r1');
});

export const arrivalAfterADeath = schedule(paper(3), (s) => {
  s.direct('p0', 'p1');
  s.calls('p0 p1', 'r0 r1', 5);
  s.coins('p1', 'low');
  s.finish('p1', 'r0 r1');
  s.direct('p2');
  s.coins('p2', 'high', 'high');
  s.finish('p2', 'r0 r1');
});

export const halfClosedDoor = schedule(paper(3), (s) => {
  s.direct('p0');
  s.call('p0', 'r0 r1');
  s.write('p0', 'r0');
  s.direct('p1');
  s.finish('p1', 'r0 r1');
  s.direct('p2');
  s.finish('p2', 'r1 r2');
});

export const doubledFirstRound = schedule(paper(2), (s) => {
  bothPassTheDoor(s);
  s.finish('p0', 'r0 r1');
  s.sent({ from: 'p0', kind: 'advance' }).slice(0, 3).forEach(s.hand);
  s.coins('p1', 'high', 'high');
  s.finish('p1', 'r0 r1');
});

export const tombstoneBeforeARival = schedule(paper(2), (s) => {
  bothPassTheDoor(s);
  s.finish('p0', 'r0 r1');
  s.sent({ kind: 'tombstone' }).forEach(s.hand);
  s.finish('p1', 'r0 r1');
});

export const highLeftBehind = schedule(paper(3), (s) => {
  s.direct('p0', 'p1', 'p2');
  for (const id of ['p0', 'p1']) s.coins(id, 'high', 'high', 'low');
  s.coins('p2', 'high');
  s.calls('p0 p1 p2', 'r0 r1', 8);
  s.calls('p0 p1', 'r0 r1', 12);
});

export const twoLowsAndDoubledCommits = schedule({ procedure: 'heterogeneous-poison-pill', participants: 2 }, (s) => {
  s.direct('p0', 'p1');
  for (const id of ['p0', 'p1']) {
    s.coins(id, 'low');
    s.write(id, 'r0 r1 r2');
  }
  s.calls('p0 p1', 'r0 r1', 2);
  s.callInTurn('p0', 'r0 r1');
  s.callInTurn('p1', 'r2 r1');
  s.sent({ kind: 'commit' }).forEach(s.hand);
  s.call('p0', 'r0 r1');
  s.call('p1', 'r2 r1');
});

export const threeLowsInACircle = schedule({ procedure: 'heterogeneous-poison-pill', participants: 3 }, (s) => {
  s.direct('p0', 'p1', 'p2');
  for (const id of ['p0', 'p1', 'p2']) s.coins(id, 'low');
  s.calls('p0 p1 p2', 'r0 r1', 2);
  inACircle(s);
});

export const moreCallersThanNames = schedule({ procedure: 'renaming', participants: 3, size: 2 }, (s) => {
  for (const id of ['p0', 'p1', 'p2']) {
    s.begin(id);
    s.wait(100);
  }
});

export const claimAfterAnOutrightWin = schedule({ participants: 2 }, (s) => {
  s.direct('p0', 'p1');
  s.call('p0', 'r0 r1');
  s.finish('p1', 'r1 r2');
});

export const oneAfterTheOtherPastTheGate = schedule({ participants: 2 }, (s) => {
  splitClaim(s);
  s.call('p1', 'r0');
  s.calls('p0 p1', 'r0 r1', 2);
  s.coins('p1', 'high', 'high');
  s.finish('p0', 'r0 r1');
  s.finish('p1', 'r2 r1');
});

export const claimAfterALoss = schedule({ participants: 3 }, (s) => {
  splitClaim(s);
  s.call('p1', 'r0');
  s.finish('p0', 'r0 r1');
  s.direct('p2');
  s.call('p2', 'r0 r1');
  s.call('p1', 'r0 r1');
  s.finish('p2', 'r0 r1');
});

export const lateClaimElsewhere = schedule({ participants: 3 }, (s) => {
  splitClaim(s);
  s.finish('p0', 'r0 r1');
  s.direct('p2');
  s.finish('p2', 'r0 r2');
  s.finish('p1', 'r0 r1');
});

export const halfNarrowedGate = schedule({ participants: 4 }, (s) => {
  splitClaim(s);
  s.call('p1', 'r0');
  s.write('p0', 'r0');
  s.direct('p2');
  s.finish('p2', 'r0 r1');
  s.direct('p3');
  s.call('p3', 'r1 r2');
  s.call('p1', 'r1 r2');
  s.finish('p3', 'r1 r2');
});

export const threeClaimsInACircle = schedule({ participants: 3 }, (s) => {
  s.direct('p0', 'p1', 'p2');
  for (const who of [0, 1, 2]) s.write(`p${who}`, `r${who}`);
  s.call('p0', 'r1 r2');
  s.call('p1', 'r2 r0');
  s.call('p2', 'r0 r1');
  inACircle(s);
});
