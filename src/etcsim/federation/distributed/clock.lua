-- The clock of one run. It takes a member's post, and grants time to those who can use it.
--
-- KEYS: the clock, then each member's stream of grants. The last member is the recorder.
-- ARGV: "open" STATE_JSON | "limit" MS | "read"
--     | "held" | "command" NUMBER JSON | "reading" NUMBER
--     | "post" MEMBER NUMBER GRANTS_SEEN NOW NEXT HELD END {TO BATCHES EARLIEST}...
-- Any call may be repeated or arrive late. Returns the time that the whole run has reached;
-- "held" returns the time up to which all is recorded (-1 while the recorder is busy), and the end;
-- "reading" returns the time reached, 1 if the run stands at its limit, and who has yet to post.
--
-- Per member:
--   next     it does nothing before this, unless mail that it has not been told of says so
--   mail     the earliest delivery in the batches that it has not been told of
--   held     the time of the earliest record that it has not sent yet
--   reach    by member: how soon something which that one does can affect this one
--   told     how many of the commands that a program has added it has been given
--   posted, granted, taken    by sender: batches sent to it, announced to it, and safely with it

local NEVER = 2 ^ 52
local BACKLOG = 8 -- Batches that a member may be ahead of the recorder.
local min, max = math.min, math.max

if ARGV[1] == "open" then
  local opened = cjson.decode(ARGV[2])
  redis.call("SET", KEYS[1], cmsgpack.pack(opened), "NX", "EX", opened.expiry_s)
  return 0
end

local stored = redis.call("GET", KEYS[1])
if not stored then
  return redis.error_reply("ERR it has lost the run's clock; it was restarted or flushed")
end
local clock = cmsgpack.unpack(stored)
local members = clock.members
local recorder = members[#members]

local is_forgetful = ARGV[1] == "reading" and tonumber(ARGV[2]) > clock.readings + 1
  or ARGV[1] == "post" and tonumber(ARGV[3]) > members[tonumber(ARGV[2]) + 1].posts + 1
if is_forgetful then
  return redis.error_reply("ERR it has set the run's clock back; it was restarted from older data")
end

local function take_post()
  local index, number = tonumber(ARGV[2]) + 1, tonumber(ARGV[3])
  local member = members[index]
  if number <= member.posts then return end
  if member.posts == 0 then clock.absent = clock.absent - 1 end
  member.posts = number
  member.held = tonumber(ARGV[7])
  clock.furthest = max(clock.furthest, tonumber(ARGV[5]))
  clock.ending = min(clock.ending, tonumber(ARGV[8]))
  for at = 9, #ARGV, 3 do
    local receiver = members[tonumber(ARGV[at]) + 1]
    receiver.posted[index] = tonumber(ARGV[at + 1])
    receiver.mail = min(receiver.mail, tonumber(ARGV[at + 2]))
  end
  -- A post that crossed with a grant says nothing of what the member will do with that grant.
  if tonumber(ARGV[4]) == member.grants and not member.over then
    member.next = tonumber(ARGV[6])
    member.taken = member.granted
    member.waiting = true
  end
end

local function grant(index, horizon, last)
  local member = members[index]
  local granted, confirmed = {}, {}
  for other = 1, #members do
    granted[other] = member.posted[other]
    confirmed[other] = members[other].taken[index]
  end
  member.granted = granted
  member.next, member.mail = min(member.next, member.mail), NEVER
  member.waiting, member.over = false, last
  member.grants = member.grants + 1
  local fields = { horizon, clock.ending, last, granted, confirmed }
  if clock.commands then
    fields[6] = clock.limit
    if member.told < #clock.commands then
      fields[7] = { unpack(clock.commands, member.told + 1) }
      member.told = #clock.commands
    end
  end
  local text = cjson.encode(fields)
  redis.call("XADD", KEYS[index + 1], "MAXLEN", 1, "0-" .. member.grants, "grant", text)
  if member.grants == 1 then redis.call("EXPIRE", KEYS[index + 1], clock.expiry_s) end
end

local function grant_time()
  -- After a pause, all draw level with whoever had got furthest.
  local bound = min(clock.ending, max(clock.limit, clock.furthest))
  local due, reached, held = {}, bound, NEVER
  for index = 1, #members - 1 do
    due[index] = min(members[index].next, members[index].mail)
    reached = min(reached, due[index])
    held = min(held, members[index].held)
  end
  clock.reached = reached

  for index = 1, #due do
    local member = members[index]
    if member.waiting and reached == clock.ending then
      grant(index, reached, true)
    elseif member.waiting and recorder.posted[index] - recorder.taken[index] < BACKLOG then
      local horizon = bound
      for other = 1, #due do
        if other ~= index then horizon = min(horizon, due[other] + member.reach[other]) end
      end
      if due[index] < horizon then grant(index, horizon, false) end
    end
  end

  local recordable = min(reached, held)
  if recorder.waiting and (recorder.mail < NEVER or recordable == bound and bound > clock.recorded) then
    clock.recorded = recordable
    grant(#members, recordable, recordable == clock.ending)
  end
end

-- Everyone stands at the limit. To each, the command is like mail that is due then.
local function take_command()
  if tonumber(ARGV[2]) <= #clock.commands then return end
  table.insert(clock.commands, ARGV[3])
  for _, member in ipairs(members) do member.mail = min(member.mail, clock.limit) end
end

if ARGV[1] == "held" then
  return { recorder.waiting and clock.recorded or -1, clock.ending }
elseif ARGV[1] == "reading" then
  clock.readings = max(clock.readings, tonumber(ARGV[2]))
  redis.call("SET", KEYS[1], cmsgpack.pack(clock), "KEEPTTL")
  local reading = { clock.reached, clock.reached >= clock.limit and 1 or 0 }
  for index, member in ipairs(members) do
    if not (member.waiting or member.over) then table.insert(reading, index - 1) end
  end
  return reading
elseif ARGV[1] ~= "read" then
  if ARGV[1] == "post" then
    take_post()
  elseif ARGV[1] == "command" then
    take_command()
  else
    clock.limit = tonumber(ARGV[2])
  end
  if clock.absent == 0 then grant_time() end
  redis.call("SET", KEYS[1], cmsgpack.pack(clock), "KEEPTTL")
end
return clock.reached
