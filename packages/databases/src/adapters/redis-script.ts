/**
 * All three statements, as one script, so that each is atomic and reads the server's clock. The rows are in a hash, as
 * "version value", and their keys in a sorted set too, for ranges. It replies with the time, whether it wrote, and
 * then each row's key and contents.
 */
export const REDIS_SCRIPT = `
local rows, keys, ask = KEYS[1], KEYS[2], cjson.decode(ARGV[1])
local function call(command, ...)
  local reply = redis.pcall(command, ...)
  if type(reply) == 'table' and reply.err then error({ err = reply.err .. ' (' .. command .. ')' }) end
  return reply
end
local time = call('TIME')
local now = time[1] .. string.format('%06d', time[2])
local wanted = ask.keys or {}
if ask.prefix then
  wanted = call('ZRANGEBYLEX', keys, ask.min, ask.max, 'LIMIT', 0, ask.limit)
elseif ask.changes then
  local holds = tonumber(now) >= tonumber(ask.from) and tonumber(now) <= tonumber(ask.to)
  for i, change in ipairs(ask.changes) do
    local row = call('HGET', rows, change.key)
    holds = holds and (row and string.match(row, '^%S*') or cjson.null) == change.expected
    wanted[i] = change.key
  end
  if holds then
    -- A script cannot be undone, so a command that may be refused must be refused before any row has changed.
    call('ZADD', keys, 0, '')
    call('ZREM', keys, '')
    call('HDEL', rows, '')
    for _, change in ipairs(ask.changes) do
      if change.value == cjson.null then
        call('HDEL', rows, change.key)
        call('ZREM', keys, change.key)
      elseif change.value then
        call('HSET', rows, change.key, ask.version .. ' ' .. change.value)
        if change.expected == cjson.null then call('ZADD', keys, 0, change.key) end
      end
    end
    if ask.notice then redis.pcall('PUBLISH', rows, ask.notice) end
    return { now, 1 }
  end
end
local reply = { now, 0 }
for _, key in ipairs(wanted) do
  local row = call('HGET', rows, key)
  if row then
    reply[#reply + 1] = key
    reply[#reply + 1] = row
  end
end
return reply`;
