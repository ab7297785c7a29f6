import type { Frame } from '../model/frame';
import { shardsOf } from '../model/settings';
import { hostOfShard, tallyOf } from '../model/text';
import { Panel } from './panel';

function Shard({ frame, shard, isHosted }: { frame: Frame; shard: number; isHosted: boolean }) {
  const counters = frame.counters.filter((counter) => counter.shard === shard);
  const tone = !isHosted ? 'out' : counters.some(({ waiting }) => waiting > 0) ? 'busy' : 'winning';
  return (
    <li className={tone}>
      <b>{frame.settings.procedure === 'singleton' ? 'counter' : `shard ${shard}`}</b>
      {counters.map(({ id, count, waiting }) => (
        <span key={id}>{`${id || 'count'} = ${count}${waiting > 0 ? ` (+${waiting})` : ''}`}</span>
      ))}
    </li>
  );
}

/** A row for each host, with the shards that it holds and the counters in those. */
export function Shards({ frame }: { frame: Frame }) {
  const shards = Array.from({ length: shardsOf(frame.settings) }, (_, shard) => shard);
  const hosts = frame.processors.filter(({ isParticipant }) => isParticipant).map(({ id }) => id);
  const { acknowledged, waiting } = tallyOf(frame);
  return (
    <Panel title="Hosts" hint={`${acknowledged} asks acknowledged; ${waiting} waiting, shown as (+n)`}>
      <dl className="hosts">
        {[...hosts, undefined].map((host) => (
          <div key={host ?? ''}>
            <dt>{host ?? 'none'}</dt>
            <dd>
              <ul className="shards">
                {shards
                  .filter((shard) => hostOfShard(frame, shard) === host)
                  .map((shard) => (
                    <Shard key={shard} frame={frame} shard={shard} isHosted={host !== undefined} />
                  ))}
              </ul>
            </dd>
          </div>
        ))}
      </dl>
    </Panel>
  );
}
