/** Format 1. docs/databases.md has it too, for users who run their own migrations. */
export const POSTGRES_SCHEMA = `create table if not exists xstate_elect (
  namespace text collate "C",
  key text collate "C",
  version text not null,
  value text not null,
  primary key (namespace, key)
) with (fillfactor = 70);

create or replace function xstate_elect_write(space text, w json) returns boolean language plpgsql as $$
declare
  c record;
  written text := w->>'version'; -- Read once: each ->> parses all of w.
begin
  if current_setting('synchronous_commit') = 'off' then set local synchronous_commit = on; end if;
  for c in select * from json_to_recordset(w->'changes') as (key text, expected text, value text, "isCheck" boolean) loop
    if c."isCheck" then
      perform from xstate_elect where (namespace, key, version) = (space, c.key, c.expected) for share;
    elsif c.expected is null then
      insert into xstate_elect values (space, c.key, written, c.value) on conflict do nothing;
    elsif c.value is null then
      delete from xstate_elect where (namespace, key, version) = (space, c.key, c.expected);
    else
      update xstate_elect set version = written, value = c.value
      where (namespace, key, version) = (space, c.key, c.expected);
    end if;
    if not found then raise sqlstate 'XE001'; end if;
  end loop;
  if extract(epoch from clock_timestamp()) * 1e6 not between (w->>'from')::bigint and (w->>'to')::bigint then
    raise sqlstate 'XE001';
  end if;
  if w->>'notice' is not null then perform pg_notify('xstate_elect', space || ' ' || (w->>'notice')); end if;
  return true;
exception when sqlstate 'XE001' then
  return false;
end $$;`;
